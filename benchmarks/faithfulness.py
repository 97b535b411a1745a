"""A generator's BLEU and speed, and how many names, numbers, dates and negations come through, before and after
reranking.

    python benchmarks/faithfulness.py [FILE...] [--engine E] [--model DIR] [--round-trip] [--show-missing]

The files default to the open dev sets. The references' own figures show what the check cannot see.
"""

from __future__ import annotations

import time
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path

import click
from _generators import corpus_options, read_corpora, row

from amrcore.engine import Generation
from amrcore.errors import AmrError
from amrcore.graph import Graph
from amrcore.record import Record
from amrcore.score import bleu, chrf
from amrweb.engines import load_engine
from generation.coverage import CONCEPT, ESSENTIAL, coverage
from generation.faithful import Faithful
from generation.meaning import MeaningCheck

Results = Sequence[Generation | AmrError]


class Replay:
    """Gives a generator's results again, so that each ranking need not generate anew."""

    def __init__(self, results: Results) -> None:
        self._results = results

    def run(self, batch: Iterable[Graph]) -> list[Generation | AmrError]:
        return list(self._results)


def texts(results: Results) -> list[str]:
    return [result.text if isinstance(result, Generation) else "" for result in results]


def show(title: str, outputs: Mapping[str, list[str]], corpora: Mapping[str, list[Record]], missing: bool) -> None:
    """Concepts are judged by the text alone, so that all generators are judged alike."""
    row(title, *corpora, "All", heading=True)
    references = {name: [record.require_sentence().text for record in records] for name, records in corpora.items()}
    if outputs != references:
        for label, metric in (("BLEU", bleu), ("chrF++", chrf)):
            row(label, *(metric(outputs[name], references[name]).score for name in corpora), "")
    checks = {name: [*map(coverage, (record.graph for record in corpora[name]), outputs[name])] for name in corpora}
    for kind in (*ESSENTIAL, CONCEPT):
        kept = [sum(fact.kind == kind for check in own for fact in check.kept) for own in checks.values()]
        lost = [sum(fact.kind == kind for check in own for fact in check.missing) for own in checks.values()]
        share = f"{100 * sum(kept) / sum(kept + lost):.1f}%" if sum(kept + lost) else "none"
        row(f"{kind.capitalize()}s kept", *(f"{a}/{a + b}" for a, b in zip(kept, lost, strict=True)), share)
    added = [sum(len(check.added) for check in own) for own in checks.values()]
    row("Negations added", *added, sum(added))
    for name in corpora if missing else ():
        for check, text in zip(checks[name], outputs[name], strict=True):
            if check.faults:
                click.echo(f"{text} {[str(fact) for fact in check.missing if fact.kind in ESSENTIAL]} {check.added}")


@click.command(help=__doc__)
@corpus_options
@click.option("--engine")
@click.option("--round-trip", is_flag=True, help="Also rerank through the default parser.")
@click.option("--show-missing", is_flag=True, help="List the reranked sentences that still lack something.")
def main(
    files: Sequence[Path], model: str | None, most: int, engine: str | None, round_trip: bool, show_missing: bool
) -> None:
    corpora = read_corpora(files, most)
    generator = load_engine("generate", engine, model)
    results, speeds = {}, []
    for name, records in corpora.items():
        started = time.process_time()
        results[name] = generator.run(record.graph for record in records)
        speeds.append(len(records) / (time.process_time() - started))
    show(generator.name, {name: texts(own) for name, own in results.items()}, corpora, missing=False)
    row("Graphs", *map(len, corpora.values()), sum(map(len, corpora.values())))
    row("Graphs a CPU second", *speeds, "")

    parser = load_engine("parse")
    rankings = {"By coverage": {}, "By meaning": {"meaning": MeaningCheck(parser, load_engine("align").run)}}
    for title, options in (rankings | ({"By round trip": {"parse": parser.run}} if round_trip else {})).items():
        outputs = {
            name: texts(Faithful(Replay(results[name]), **options).run(record.graph for record in records))
            for name, records in corpora.items()
        }
        show(title, outputs, corpora, show_missing)
    references = {name: [record.require_sentence().text for record in records] for name, records in corpora.items()}
    show("The references", references, corpora, missing=False)


if __name__ == "__main__":
    main()
