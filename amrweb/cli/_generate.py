"""``amrweb generate``."""

from __future__ import annotations

import json
from collections.abc import Iterator, Sequence
from functools import cache
from pathlib import Path
from typing import Any

import click

from amrcore.engine import Candidate
from amrcore.errors import AmrError, InputError
from amrcore.formats import TableOptions
from amrcore.record import Record
from amrweb._examples import with_examples
from amrweb._meaning import meaning_check
from amrweb.cli._batches import or_warning, placed, read_examples, records_in, run_engine
from amrweb.cli._console import Console, open_input
from amrweb.cli._options import engine_option, examples_option, file_argument, model_option, table_options
from amrweb.engines import load_engine
from generation.faithful import Faithful
from generation.tense import TENSES


@click.command()
@file_argument
@engine_option("generate")
@model_option
@examples_option
@click.option(
    "--n-best",
    metavar="N",
    type=click.IntRange(min=1),
    help="Write up to N lines for each graph: its number, the rank, the score and the sentence, between tabs.",
)
@click.option("--tense", type=click.Choice(TENSES), help="A graph has no tense. Without this, the engine guesses.")
@click.option("--round-trip", is_flag=True, help="Prefer the sentences that the default parser reads back best.")
@click.option(
    "--check-meaning/--no-check-meaning",
    default=True,
    show_default=True,
    help="Have the default parser read each sentence, to rank the candidates and to warn of another meaning.",
)
@click.option("--json", "as_json", is_flag=True, help="Write a JSON object for each graph, with all that is known.")
@table_options
def generate(
    file: str,
    engine: str | None,
    model: Path | None,
    examples: str | None,
    n_best: int | None,
    tense: str | None,
    round_trip: bool,
    check_meaning: bool,
    as_json: bool,
    table: TableOptions,
) -> None:
    """Generate English, one line for each graph.

    A graph that cannot be read or generated from gets an empty line. A name, number, date or negation that a
    sentence lacks is a warning, and so is a doubt about who did what, what a negation covers, or an added word.
    """
    load = cache(load_engine)
    parse = load("parse").run if round_trip else None
    own = with_examples(load_engine("generate", engine, model), read_examples(examples))
    meaning = meaning_check(engine, load) if check_meaning else None
    generator: Any = Faithful(own, tense=tense, parse=parse, meaning=meaning, checked=(as_json and n_best) or 1)
    text = open_input(file, table, streams=bool(table.format), of_graphs=True)
    with Console() as console:
        records = (_with_graph(item, file) for item in or_warning(records_in(text, file), "graph", file, console))
        results = run_engine(generator.run, records, lambda record: record.graph, text, console)
        for number, (record, result) in enumerate(results, 1):
            candidates = () if isinstance(result, AmrError) else result.candidates
            if isinstance(record, InputError):
                console.problem(record)
            elif isinstance(result, AmrError):
                console.problem(placed(result, file, record.line, record.id))
            else:
                for warning in result.warnings:
                    console.note(f"Warning: {placed(AmrError(warning), file, record.line, record.id)}")
            if as_json:
                error = str(result) if isinstance(result, AmrError) else None
                described = [candidate.described() for candidate in candidates[: n_best or 1]]
                record_id = record.record if isinstance(record, InputError) else record.id
                fields = {"graph": number, "id": record_id, "candidates": described, "error": error}
                console.write([json.dumps(fields, ensure_ascii=False) + "\n"])
            elif n_best is None:
                console.write([f"{_one_line(candidates[0].text) if candidates else ''}\n"])
            else:
                console.write(_rows(number, candidates[:n_best]))


def _with_graph(item: Record | InputError, file: str) -> Record | InputError:
    failure = item.failure if isinstance(item, Record) else None
    return placed(failure, file, failure.line, failure.record) if failure else item


def _rows(number: int, candidates: Sequence[Candidate]) -> Iterator[str]:
    if not candidates:
        yield f"{number}\t\t\t\n"
    for rank, candidate in enumerate(candidates, 1):
        yield f"{number}\t{rank}\t{candidate.score:.4f}\t{_one_line(candidate.text)}\n"


def _one_line(text: str) -> str:
    return " ".join(text.split())
