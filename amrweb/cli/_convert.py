"""``amrweb convert``."""

from __future__ import annotations

import click

from amrcore.formats import write
from amrweb.cli._batches import or_placeholder, read_records
from amrweb.cli._console import Console
from amrweb.cli._options import file_argument, format_option


@click.command()
@file_argument
@format_option()
def convert(file: str, output_format: str) -> None:
    """Write an AMR file in another format.

    The format of FILE is detected. A record that cannot be read becomes (a / amr-empty) with an ::error line.
    """
    with Console() as console:
        console.write(write((or_placeholder(item, console) for item in read_records(file)), output_format))
