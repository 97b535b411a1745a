"""``amrweb backup``."""

from __future__ import annotations

from pathlib import Path

import click


@click.command()
@click.argument("file", type=click.Path(dir_okay=False, path_type=Path))
def backup(file: Path) -> None:
    """Save the database, models and uploads as one file.

    FILE is a new ZIP archive. The server may keep running.
    """
    from amrweb.backup import home

    click.echo(f"Saved {home.back_up(file).summary} as {file}")
