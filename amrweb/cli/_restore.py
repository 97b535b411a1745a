"""``amrweb restore``."""

from __future__ import annotations

from pathlib import Path

import click

from amrcore.home import amrweb_home


@click.command()
@click.argument("file", type=click.Path(exists=True, dir_okay=False, path_type=Path))
def restore(file: Path) -> None:
    """Fill an empty home from a backup.

    The files go to AMRWEB_HOME, and the rows to its database, or to an empty one at DATABASE_URL.
    """
    from amrweb.backup import home

    click.echo(f"Restored {home.restore(file).summary} to {amrweb_home()}")
