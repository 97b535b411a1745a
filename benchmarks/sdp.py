"""The sdp parser's cross-validation on DM and PSD, its speed, and its memory in training.

    python benchmarks/sdp.py folds|speed|memory [--help]

All need the open data folder.
"""

from __future__ import annotations

import resource
import time
from collections.abc import Sequence
from itertools import islice

import click

from amrcore.engine import Training
from amrcore.errors import AmrError
from amrcore.formats import read_file
from amrcore.open_data import open_data_file
from amrcore.record import Record
from amrcore.score import arc_f1, interval
from parsing.sdp import SdpParser

FOLDS = 10


def corpus(name: str, most: int | None = None) -> list[Record]:
    path = open_data_file(name)
    if path is None:
        raise click.UsageError(f"The open data folder has no {name}.")
    return list(islice((record for record in read_file(path) if isinstance(record, Record)), most))


@click.group(help=__doc__.splitlines()[0])
def main() -> None:
    pass


def held_out_parses(records: Sequence[Record], settings: dict[str, object]) -> list[Record | None]:
    """Parse each run of sentences with a model trained from nothing on the others."""
    parses: list[Record | None] = []
    for fold in range(FOLDS):
        start, end = (part * len(records) // FOLDS for part in (fold, fold + 1))
        parser = SdpParser.train(Training(examples=[*records[:start], *records[end:]], settings=settings))
        results = parser.run(record.require_sentence() for record in records[start:end])
        parses += [None if isinstance(result, AmrError) else result for result in results]
    return parses


@main.command()
def folds() -> None:
    """Ten-fold cross-validation of both edge models, on the 100 DM and the 100 PSD graphs."""
    print("graphs\tedges\tprecision\trecall\tlabelled F1\t95% interval\tunlabelled F1")
    for framework in ("dm", "psd"):
        records = corpus(f"mrp/little-prince.{framework}.mrp")
        for edges in ("logistic", "svm"):
            parses = held_out_parses(records, {"edges": edges})
            labelled, unlabelled = arc_f1(parses, records), arc_f1(parses, records, labelled=False)
            ends = interval(labelled)
            figures = f"{labelled.precision:.1%}\t{labelled.recall:.1%}\t{labelled.f1:.1%}"
            print(
                f"{framework}\t{edges}\t{figures}\t{ends.low:.1%} to {ends.high:.1%}\t{unlabelled.f1:.1%}", flush=True
            )


@main.command()
@click.option("--model", type=click.Path(exists=True), help="A model folder; by default the shipped one.")
def speed(model: str | None) -> None:
    """Sentences a second of CPU time."""
    parser = SdpParser.load(model)
    sentences = [record.require_sentence() for record in corpus("amr/dev/little-prince.amr")]
    parser.run(sentences[:1])
    start = time.process_time()
    parser.run(sentences)
    print(f"{len(sentences) / (time.process_time() - start):.0f} Little Prince sentences a second, front end included")


@main.command()
@click.argument("graphs", type=int)
def memory(graphs: int) -> None:
    """The peak memory of reading so many of the treebank's graphs and training on them from nothing, for one epoch."""
    examples = corpus("syntax/en_ewt-ud-train.conllu", graphs)
    SdpParser.train(Training(examples=examples, settings={"epochs": 1}))
    tokens = sum(len(record.require_sentence().tokens) for record in examples)
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
    print(f"{len(examples)} graphs, {tokens} tokens: {peak:.0f} MB at the peak")


if __name__ == "__main__":
    main()
