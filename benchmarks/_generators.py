"""What the generators' benchmarks share: their corpora and their tables."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from pathlib import Path

import click

from amrcore.formats import read_file
from amrcore.open_data import open_data_folder
from amrcore.record import Record


def corpus_options(command: Callable[..., None]) -> Callable[..., None]:
    files = click.argument("files", nargs=-1, type=click.Path(exists=True, dir_okay=False, path_type=Path))
    model = click.option("--model", type=click.Path(exists=True, file_okay=False))
    most = click.option("--most", default=150, show_default=True, help="Use the first so many graphs of each file.")
    return files(model(most(command)))


def read_corpora(files: Sequence[Path], most: int) -> dict[str, list[Record]]:
    """By name. With no files, the open dev sets."""
    folder = open_data_folder()
    files = files or (sorted(folder.glob("amr/dev/*.amr")) if folder else [])
    if not files:
        raise click.UsageError("Name some AMR files, or set AMRWEB_OPEN_DATA.")
    return {path.stem: [r for r in read_file(path) if isinstance(r, Record) and r.sentence][:most] for path in files}


def row(*cells: object, heading: bool = False) -> None:
    """A row of a Markdown table."""
    line = "| " + " | ".join(f"{cell:.1f}" if isinstance(cell, float) else str(cell) for cell in cells) + " |"
    click.echo(f"\n{line}\n{'| --- ' * len(cells)}|" if heading else line)
