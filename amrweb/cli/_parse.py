"""``amrweb parse``."""

from __future__ import annotations

import os
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

import click
from click.core import ParameterSource

from amrcore.errors import AmrError, InputError
from amrcore.formats import holds_graphs, read_sentences
from amrcore.record import Record
from amrweb._examples import with_examples
from amrweb._wiki import wikifier
from amrweb.cli._batches import or_placeholder, placed, read_examples, write_records
from amrweb.cli._console import Console, read_text, source_name
from amrweb.cli._cores import default_jobs, parse_on_cores
from amrweb.cli._options import engine_option, examples_option, file_argument, format_option, model_option
from amrweb.engines import engine_spec, load_engine

_UNSTATED = ParameterSource.DEFAULT


@click.command()
@file_argument
@engine_option("parse")
@model_option
@examples_option
@click.option("--split", is_flag=True, help="FILE is running text: find its sentences.")
@click.option("--wiki", is_flag=True, help="Add :wiki to names: the link seen in training, or else -.")
@click.option(
    "--jobs", type=click.IntRange(min=1), metavar="N", help="Processes for a long file. Default: 2, or 1 on one core."
)
@format_option("penman")
def parse(
    file: str,
    engine: str | None,
    model: Path | None,
    examples: str | None,
    split: bool,
    wiki: bool,
    jobs: int | None,
    output_format: str,
) -> None:
    """Parse English to graphs with alignments.

    FILE has one sentence a line, or is a file of graphs, whose ids and tokens are kept.
    A sentence that cannot be parsed gets the graph (a / amr-empty) and an ::error line.
    The sdp engine gives arcs between words, and writes sdp unless --to says otherwise.
    """
    # The matrices are too small to share out: more threads only spin. numpy reads this when the engine imports it.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    parser = with_examples(load_engine("parse", engine, model), read_examples(examples))
    spec = engine_spec("parse", parser.name)
    if spec.remote or examples:  # the operator's file says how many requests go at once
        jobs = 1
    wikify = wikifier(parser) if wiki else None
    if not spec.amr and click.get_current_context().get_parameter_source("output_format") is _UNSTATED:
        output_format = "sdp"
    text = read_text(file)
    is_plain_text = not holds_graphs(text)
    entries = read_sentences(text, split=split, source=source_name(file))

    def records(console: Console) -> Iterator[Record]:
        results = parse_on_cores(parser, model, entries, jobs or default_jobs(), console)
        for number, (entry, result) in enumerate(results, 1):
            if isinstance(entry, InputError):
                yield or_placeholder(entry, console)
                continue
            # Only the id: an annotator's name or date would not be true of the parser's graph.
            record_id = entry.metadata.get("id", str(number) if is_plain_text else None)
            if isinstance(result, AmrError):
                failure = or_placeholder(placed(result, file, entry.line, record_id), console)
                yield replace(failure, sentence=entry.sentence)
            else:
                parsed = wikify(result) if wikify else result
                yield parsed if record_id is None else replace(parsed, metadata={"id": record_id, **parsed.metadata})

    with Console() as console:
        write_records(records(console), output_format, console)
