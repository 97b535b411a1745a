"""``amrweb generate``."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from pathlib import Path

import click

from amrcore.engine import Candidate
from amrcore.errors import AmrError, InputError
from amrweb.cli._batches import placed, read_records, run_engine
from amrweb.cli._console import Console
from amrweb.cli._options import engine_option, file_argument, model_option
from amrweb.engines import load_engine


@click.command()
@file_argument
@engine_option("generate")
@model_option
@click.option(
    "--n-best",
    metavar="N",
    type=click.IntRange(min=1),
    help="Write up to N lines for each graph: its number, the rank, the score and the sentence, between tabs.",
)
def generate(file: str, engine: str | None, model: Path | None, n_best: int | None) -> None:
    """Generate English, one line for each graph.

    A graph that cannot be read or generated from gets an empty line.
    """
    generator = load_engine("generate", engine, model)
    with Console() as console:
        results = run_engine(generator, read_records(file), lambda record: record.graph, console)
        for number, (record, result) in enumerate(results, 1):
            candidates = () if isinstance(result, AmrError) else result.candidates
            if isinstance(record, InputError):
                console.problem(record)
            elif isinstance(result, AmrError):
                console.problem(placed(result, file, record.line, record.id))
            if n_best is None:
                console.write([f"{_one_line(candidates[0].text) if candidates else ''}\n"])
            else:
                console.write(_rows(number, candidates[:n_best]))


def _rows(number: int, candidates: Sequence[Candidate]) -> Iterator[str]:
    if not candidates:
        yield f"{number}\t\t\t\n"
    for rank, candidate in enumerate(candidates, 1):
        yield f"{number}\t{rank}\t{candidate.score:.4f}\t{_one_line(candidate.text)}\n"


def _one_line(text: str) -> str:
    return " ".join(text.split())
