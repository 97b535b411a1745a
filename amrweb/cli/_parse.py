"""``amrweb parse``."""

from __future__ import annotations

import os
from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from pathlib import Path

import click
from click.core import ParameterSource

from amrcore.document import Document, group_records, is_tier_key
from amrcore.errors import AmrError, InputError
from amrcore.formats import (
    DOCUMENT_FORMATS,
    LineStream,
    TableOptions,
    TextFile,
    document_format,
    holds_graphs,
    is_table,
    read_sentences,
)
from amrcore.language import main_language
from amrcore.record import Record
from amrweb._cores import default_jobs
from amrweb._examples import with_examples
from amrweb._library import parser_run
from amrweb._wiki import wikifier
from amrweb.cli._batches import or_placeholder, or_warning, placed, read_examples, run_engine, write_records
from amrweb.cli._console import Console, open_input, source_name
from amrweb.cli._documents import write_in_any_format
from amrweb.cli._options import (
    engine_option,
    examples_option,
    file_argument,
    format_option,
    model_option,
    table_options,
)
from amrweb.engines import engine_spec, load_engine

_UNSTATED = ParameterSource.DEFAULT
_OF_THE_TEXT = ("doc", "speaker")


@click.command()
@file_argument
@engine_option("parse")
@model_option
@examples_option
@click.option("--split", is_flag=True, help="FILE is running text: find its sentences.")
@click.option("--document", is_flag=True, help="FILE is one running text: find its sentences, and link them.")
@click.option("--wiki", is_flag=True, help="Add :wiki to names: the link seen in training, or else -.")
@click.option(
    "--jobs", type=click.IntRange(min=1), metavar="N", help="Processes for a long file. Default: 2, or 1 on one core."
)
@format_option("penman", documents=True)
@table_options
def parse(
    file: str,
    engine: str | None,
    model: Path | None,
    examples: str | None,
    split: bool,
    document: bool,
    wiki: bool,
    jobs: int | None,
    output_format: str,
    table: TableOptions,
) -> None:
    """Parse English to graphs with alignments.

    FILE has one sentence a line, or is a file of graphs, whose ids and tokens are kept.
    It may be a table too: JSONL, CSV, TSV or xlsx, whose other columns are kept as metadata.
    A sentence that cannot be parsed gets the graph (a / amr-empty) and an ::error line.
    The sdp engine gives arcs between words, and writes sdp unless --to says otherwise.
    With --document the format is umr unless --to says otherwise. For umr, the graphs are converted by rule.
    """
    # The matrices are too small to share out: more threads only spin. numpy reads this when the engine imports it.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    parser = with_examples(load_engine("parse", engine, model), read_examples(examples))
    spec = engine_spec("parse", parser.name)
    if spec.remote or examples:  # the operator's file says how many requests go at once
        jobs = 1
    wikify = wikifier(parser) if wiki else None
    if click.get_current_context().get_parameter_source("output_format") is _UNSTATED:
        output_format = "umr" if document else output_format if spec.amr else "sdp"
    as_documents = document or output_format in DOCUMENT_FORMATS
    if as_documents and not spec.amr:
        raise click.UsageError(f"A document is made of AMRs, and {parser.name} gives arcs between words.")
    streams = not (split or as_documents) and (table.format is not None or output_format == "jsonl")
    text, language = open_input(file, table, streams=streams, of_graphs=False), main_language(spec.languages)
    name = "document" if file == "-" else "_".join(Path(file).stem.split())
    if isinstance(text, LineStream):
        entries = text.sentences(source_name(file), language)
        has_columns, has_graphs = text.table.format not in ("text", "penman"), text.table.format == "penman"
    else:
        entries = read_sentences(text, split=split or document, source=source_name(file), language=language)
        has_columns = is_table(text)
        has_graphs = not has_columns and table.format != "text" and holds_graphs(text)

    def records(console: Console) -> Iterator[Record]:
        reload = partial(parser_run, parser.name, model, False, None)
        items = or_warning(entries, "sentence", file, console)
        results = run_engine(
            parser.run, items, lambda entry: entry.sentence, text, console, jobs=jobs or default_jobs(), reload=reload
        )
        for number, (entry, result) in enumerate(results, 1):
            counted = {} if has_graphs else {"id": f"{name}.{number}" if as_documents else str(number)}
            if isinstance(entry, InputError):
                failure = or_placeholder(entry, console)
                yield replace(failure, metadata={**counted, **failure.metadata})
                continue
            # Of a graph's own, an annotator's name or date would not be true of the parser's graph.
            metadata = counted | {
                key: value
                for key, value in entry.metadata.items()
                if has_columns or key == "id" or (as_documents and (key in _OF_THE_TEXT or is_tier_key(key)))
            }
            if isinstance(result, AmrError):
                failure = or_placeholder(placed(result, file, entry.line, metadata.get("id")), console)
                record = replace(failure, sentence=entry.sentence)
            else:
                record = wikify(result) if wikify else result
            yield replace(record, metadata={**metadata, **record.metadata})

    with Console() as console:
        if not as_documents:
            write_records(records(console), output_format, console)
            return
        is_one = not (has_graphs or has_columns) or (isinstance(text, TextFile) and document_format(text) == "umr")
        documents = [Document(tuple(records(console)), (), {"id": name})] if is_one else group_records(records(console))
        finished = (_finished(each, link=document, as_umr=output_format == "umr") for each in documents)
        write_in_any_format(finished, output_format, console)


def _finished(document: Document, *, link: bool, as_umr: bool) -> Document:
    from amrcore.edit.umr import document_to_umr
    from amrweb._coreference import suggest_links

    if link:
        document = replace(document, links=tuple(suggest_links(document.records)))
    return document_to_umr(document) if as_umr else document
