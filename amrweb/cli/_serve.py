"""``amrweb serve``."""

from __future__ import annotations

import sys

import click


@click.command()
@click.option("--host", metavar="H", default="127.0.0.1", show_default=True, help="The address to listen on.")
@click.option("--port", metavar="N", type=click.IntRange(0, 65535), default=8000, show_default=True, help="The port.")
def serve(host: str, port: int) -> None:
    """Start the web app and its workers.

    Its database and models are kept in AMRWEB_HOME.
    """
    from amrweb import server

    sys.exit(server.serve(host, port))
