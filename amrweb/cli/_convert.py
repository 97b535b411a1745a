"""``amrweb convert``."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby
from operator import itemgetter
from pathlib import Path

import click

from amrcore.errors import InputError
from amrcore.formats import LossReport, read_leamr, unzip_leamr, write_leamr
from amrcore.record import Record
from amrweb.cli._batches import or_placeholder, read_records, warn_of, write_records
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
@click.option("--gold", is_flag=True, help="People made the LEAMR alignments, so no program may change them.")
@click.option(
    "-o",
    "--output",
    metavar="DIR",
    type=click.Path(file_okay=False, path_type=Path),
    help="With --to leamr: write the AMR file and its three JSON files there.",
)
def convert(file: str, output_format: str, alignments: Sequence[str], gold: bool, output: Path | None) -> None:
    """Write a file of graphs in another format.

    The format of FILE is detected. A record that cannot be read becomes (a / amr-empty) with an ::error line.
    """
    if output and output_format != "leamr":
        raise click.UsageError("-o is for --to leamr, which has several files. Redirect any other format with >.")
    with Console() as console:
        records = (or_placeholder(item, console) for item in _read(file, alignments, gold=gold))
        if output:
            _write_folder(records, output, "corpus" if file == "-" else Path(file).stem, console)
            return
        write_records(records, output_format, console)
        if output_format == "leamr":
            console.note("Warning: this JSON holds no graphs, sentences or metadata. Add -o DIR to get them too.")


def _read(file: str, alignments: Sequence[str], *, gold: bool) -> Iterator[Record | InputError]:
    texts = {source_name(name): read_text(name) for name in alignments}
    if file.lower().endswith(".zip"):
        with Path(file).open("rb") as archive:
            if files := unzip_leamr(archive):
                return read_leamr(files.graphs, {**files.alignments, **texts}, by_person=gold, source=file)
    if texts:
        return read_leamr(read_text(file), texts, by_person=gold, source=source_name(file))
    if gold:
        raise click.UsageError("--gold is for LEAMR's files: give them with --alignments.")
    return read_records(file)


def _write_folder(records: Iterable[Record], folder: Path, stem: str, console: Console) -> None:
    losses = LossReport()
    folder.mkdir(parents=True, exist_ok=True)
    # Named apart from FILE, which may lie in the same folder.
    for name, chunks in groupby(write_leamr(records, f"{stem}.leamr", on_loss=losses.add), itemgetter(0)):
        with (folder / name).open("w", encoding="utf-8", newline="") as written:
            written.writelines(chunk for _, chunk in chunks)
        console.write([f"{folder / name}\n"])
    warn_of(losses, "leamr", console)
