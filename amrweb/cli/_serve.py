"""``amrweb serve``."""

from __future__ import annotations

from functools import partial

import click

_setting = partial(click.option, show_default=True, show_envvar=True)


@click.command()
@_setting("--host", envvar="AMRWEB_HOST", metavar="H", default="127.0.0.1", help="The address to listen on.")
@_setting("--port", envvar="AMRWEB_PORT", metavar="N", type=click.IntRange(0, 65535), default=8000, help="The port.")
def serve(host: str, port: int) -> None:
    """Start the web app and its workers.

    Its database and models are kept in AMRWEB_HOME.
    """
    from amrweb import server

    server.serve(host, port)
