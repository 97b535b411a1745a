"""``amrweb align``."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

import click

from amrcore.errors import AmrError, InputError
from amrcore.formats import TableOptions
from amrcore.record import Record
from amrweb.cli._batches import or_placeholder, or_warning, placed, records_in, run_engine, with_error, write_records
from amrweb.cli._console import Console, open_input
from amrweb.cli._options import engine_option, file_argument, format_option, model_option, table_options
from amrweb.engines import load_engine


@click.command()
@file_argument
@engine_option("align")
@model_option
@format_option("penman")
@table_options
def align(file: str, engine: str | None, model: Path | None, output_format: str, table: TableOptions) -> None:
    """Align each graph's nodes to the words of its sentence.

    A person's alignments are kept. A record that cannot be aligned is written with an ::error line.
    """
    aligner = load_engine("align", engine, model)
    text = open_input(file, table, streams=bool(table.format), of_graphs=True)

    def records(console: Console) -> Iterator[Record]:
        items = or_warning(records_in(text, file), "graph", file, console)
        for item, result in run_engine(aligner.run, items, lambda record: record, text, console):
            if isinstance(item, InputError):
                yield or_placeholder(item, console)
            elif isinstance(result, AmrError):
                error = placed(result, file, item.line, item.id)
                console.problem(error)
                yield with_error(item, error)
            else:
                yield replace(result, metadata={key: value for key, value in result.metadata.items() if key != "error"})

    with Console() as console:
        write_records(records(console), output_format, console)
