"""The transducer's BLEU with each kind of rule left out, and what each variant costs.

    python benchmarks/generator.py [FILE...] [--model DIR] [--no-ablations]

The files default to the open dev sets. The weights are those tuned for the full system.
"""

from __future__ import annotations

import time
from collections.abc import Sequence
from pathlib import Path

import click
from _generators import corpus_options, read_corpora, row

from amrcore.engine import Generation
from amrcore.record import Record
from amrcore.score import bleu, chrf
from generation.transducer import TransducerGenerator

KINDS = ("basic", "synthetic", "abstract", "handwritten")


def generate(generator: TransducerGenerator, records: Sequence[Record]) -> list[str]:
    results = generator.run(record.graph for record in records)
    return [result.text if isinstance(result, Generation) else "" for result in results]


@click.command(help=__doc__)
@corpus_options
@click.option("--ablations/--no-ablations", default=True)
def main(files: Sequence[Path], model: str | None, ablations: bool, most: int) -> None:
    corpora = read_corpora(files, most)
    references = {name: [record.require_sentence().text for record in records] for name, records in corpora.items()}
    full = TransducerGenerator.load(model)

    row("", *corpora, "Time, full = 1", heading=True)
    row("Graphs", *map(len, corpora.values()), "")
    full_seconds = 0.0
    for left_out in (None, *KINDS) if ablations else (None,):
        generator = full.with_settings(rules=[kind for kind in KINDS if kind != left_out])
        outputs, seconds = {}, {}
        for name, records in corpora.items():
            started = time.process_time()
            outputs[name] = generate(generator, records)
            seconds[name] = time.process_time() - started
        full_seconds = full_seconds or sum(seconds.values())
        scores = [bleu(outputs[name], references[name]).score for name in corpora]
        row(f"BLEU without {left_out}" if left_out else "BLEU", *scores, f"{sum(seconds.values()) / full_seconds:.2f}")
        if left_out is None:
            row("chrF++", *(chrf(outputs[name], references[name]).score for name in corpora), "")
            row("Graphs a CPU second", *(round(len(corpora[name]) / seconds[name]) for name in corpora), "")


if __name__ == "__main__":
    main()
