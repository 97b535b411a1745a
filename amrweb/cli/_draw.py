"""``amrweb draw``."""

from __future__ import annotations

import re
from pathlib import Path

import click

from amrcore.errors import AmrError, InputError
from amrweb.cli._batches import or_warning, placed, read_records
from amrweb.cli._console import Console
from amrweb.cli._options import file_argument


@click.command()
@file_argument
@click.option(
    "-o",
    "--output",
    "folder",
    metavar="DIR",
    type=click.Path(file_okay=False, writable=True, path_type=Path),
    help="Write a file for each graph here, named by its position and id, and list the files.",
)
def draw(file: str, folder: Path | None) -> None:
    """Draw each graph as SVG, and a word graph as arcs over its words.

    Without -o the pictures go to standard output, one after another.
    """
    from amrcore.draw import draw_record

    items = read_records(file)
    if folder is not None:
        folder.mkdir(parents=True, exist_ok=True)
    with Console() as console:
        for number, item in enumerate(or_warning(items, "graph", file, console), 1):
            if isinstance(item, InputError):
                console.problem(item)
                continue
            try:
                svg = draw_record(item).rstrip() + "\n"
            except AmrError as error:
                console.problem(placed(error, file, item.line, item.id))
                continue
            if folder is None:
                console.write([svg])
            else:
                path = folder / _file_name(number, item.id)
                path.write_text(svg, encoding="utf-8")
                console.write([f"{path}\n"])
            console.progress(f"{number:,} drawn")


def _file_name(number: int, record_id: str | None) -> str:
    """The position keeps names apart when ids repeat, and no id can lead out of the folder."""
    safe_id = re.sub(r"[^\w.-]+", "_", record_id or "")[:60].strip("._")
    return f"{number:04}-{safe_id}.svg" if safe_id else f"{number:04}.svg"
