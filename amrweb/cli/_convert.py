"""``amrweb convert``."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby
from operator import itemgetter
from pathlib import Path

import click

from amrcore.document import Document, group_records
from amrcore.errors import InputError
from amrcore.formats import (
    DOCUMENT_FORMATS,
    LossReport,
    TableOptions,
    TextFile,
    document_format,
    read_leamr,
    unzip_leamr,
    write_leamr,
)
from amrcore.record import Record
from amrweb.cli._batches import or_placeholder, or_warning, records_in, warn_of, write_records
from amrweb.cli._console import Console, open_input, read_text, source_name
from amrweb.cli._documents import documents_of, linked_documents, records_of, write_in_any_format, write_msamr_folder
from amrweb.cli._options import INPUT_FILE, file_argument, format_option, table_options


@click.command()
@file_argument
@format_option(documents=True)
@click.option(
    "--alignments",
    metavar="JSON",
    multiple=True,
    type=INPUT_FILE,
    help="LEAMR alignments for the graphs of FILE. May be repeated.",
)
@click.option("--gold", is_flag=True, help="People made the LEAMR alignments, so no program may change them.")
@click.option(
    "--links",
    metavar="XML",
    multiple=True,
    type=click.Path(exists=True, dir_okay=False),
    help="Multi-sentence AMR's XML for the graphs of FILE. May be repeated.",
)
@click.option("--umr-rules", is_flag=True, help="Also turn English AMR into UMR: roles, pronouns, aspect, modality.")
@click.option(
    "-o",
    "--output",
    metavar="DIR",
    type=click.Path(file_okay=False, path_type=Path),
    help="With --to leamr or msamr: write the AMR file there, with its JSON or XML.",
)
@table_options
def convert(
    file: str,
    output_format: str,
    alignments: Sequence[str],
    gold: bool,
    links: Sequence[str],
    umr_rules: bool,
    output: Path | None,
    table: TableOptions,
) -> None:
    """Write a file of graphs in another format.

    The format of FILE is detected. A record that cannot be read becomes (a / amr-empty) with an ::error line.
    In a document, what can be read of it is kept.
    """
    if output and output_format not in ("leamr", "msamr"):
        raise click.UsageError("-o is for --to leamr or msamr, which have several files. Redirect any other with >.")
    with Console() as console:
        text, items = _read(file, alignments, table, gold=gold)
        records: Iterator[Record] = (
            or_placeholder(item, console) for item in or_warning(items, "graph", file, console)
        )
        given = document_format(text) if text else None
        if output_format in DOCUMENT_FORMATS or given == "umr" or links or umr_rules:
            if links:
                documents = _linked(links, list(records), console)
            else:
                documents = documents_of(text, file, console) if text else group_records(records)
            if umr_rules:
                documents = _as_umr(documents)
            elif output_format == "umr" and given != "umr":
                console.note("Warning: the graphs stay as they are. Add --umr-rules to turn English AMR into UMR.")
            if output_format in DOCUMENT_FORMATS:
                if output:
                    write_msamr_folder(documents, output, console)
                else:
                    write_in_any_format(documents, output_format, console)
                return
            records = records_of(documents, output_format, console)
        if output:
            _write_folder(records, output, "corpus" if file == "-" else Path(file).stem, console)
            return
        write_records(records, output_format, console)
        if output_format == "leamr":
            console.note("Warning: this JSON holds no graphs, sentences or metadata. Add -o DIR to get them too.")


def _read(
    file: str, alignments: Sequence[str], table: TableOptions, *, gold: bool
) -> tuple[TextFile | None, Iterator[Record | InputError]]:
    """Give the records, and the text if they come from it alone."""
    texts = {source_name(name): read_text(name) for name in alignments}
    if file.lower().endswith(".zip"):
        with Path(file).open("rb") as archive:
            if files := unzip_leamr(archive):
                return None, read_leamr(files.graphs, {**files.alignments, **texts}, by_person=gold, source=file)
    if texts:
        return None, read_leamr(read_text(file), texts, by_person=gold, source=source_name(file))
    if gold:
        raise click.UsageError("--gold is for LEAMR's files: give them with --alignments.")
    text = open_input(file, table, streams=bool(table.format), of_graphs=True)
    return text if isinstance(text, TextFile) else None, records_in(text, file)


def _linked(files: Sequence[str], records: Sequence[Record], console: Console) -> Iterator[Document]:
    """Yield the documents of the XML files, and then the records that none of them names."""
    named: set[str | None] = set()
    for document in linked_documents(files, records, console):
        named.update(record.id for record in document.records)
        yield document
    yield from group_records(record for record in records if record.id not in named)


def _as_umr(documents: Iterable[Document]) -> Iterator[Document]:
    from amrcore.edit.umr import document_to_umr

    return map(document_to_umr, documents)


def _write_folder(records: Iterable[Record], folder: Path, stem: str, console: Console) -> None:
    losses = LossReport()
    folder.mkdir(parents=True, exist_ok=True)
    # Named apart from FILE, which may lie in the same folder.
    for name, chunks in groupby(write_leamr(records, f"{stem}.leamr", on_loss=losses.add), itemgetter(0)):
        with (folder / name).open("w", encoding="utf-8", newline="") as written:
            written.writelines(chunk for _, chunk in chunks)
        console.write([f"{folder / name}\n"])
    warn_of(losses, "leamr", console)
