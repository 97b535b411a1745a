"""``amrweb convert``."""

from __future__ import annotations

from collections.abc import Sequence

import click

from amrcore.formats import read_leamr
from amrweb.cli._batches import or_placeholder, read_records, write_records
from amrweb.cli._console import Console, read_text, source_name
from amrweb.cli._options import INPUT_FILE, file_argument, format_option


@click.command()
@file_argument
@format_option()
@click.option(
    "--alignments",
    metavar="JSON",
    multiple=True,
    type=INPUT_FILE,
    help="LEAMR alignments for the graphs of FILE. May be repeated.",
)
def convert(file: str, output_format: str, alignments: Sequence[str]) -> None:
    """Write an AMR file in another format.

    The format of FILE is detected. A record that cannot be read becomes (a / amr-empty) with an ::error line.
    """
    if alignments:
        items = read_leamr(read_text(file), [read_text(name) for name in alignments], source=source_name(file))
    else:
        items = read_records(file)
    with Console() as console:
        write_records((or_placeholder(item, console) for item in items), output_format, console)
