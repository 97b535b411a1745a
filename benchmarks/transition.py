"""The transition generator's errors, as in section 6 of Schick's thesis: the confusion of the first phase's
transitions, each model's accuracy, and BLEU and time by length.

    python benchmarks/transition.py [FILE...] [--model DIR]

The files default to the open dev sets.
"""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path

import click
from _generators import corpus_options, read_corpora, row

from generation.transition import TransitionGenerator
from generation.transition.analysis import ACTIONS, analyse_transitions, by_length


@click.command(help=__doc__)
@corpus_options
def main(files: Sequence[Path], model: str | None, most: int) -> None:
    records = [record for corpus in read_corpora(files, most).values() for record in corpus]
    generator = TransitionGenerator.load(model)
    analysis = analyse_transitions(generator, records)

    row("Applied, and gold", *ACTIONS, heading=True)
    for applied in ACTIONS:
        row(applied, *(analysis.confusion[applied, gold] for gold in ACTIONS))
    row("Model", "Choices", "Right, %", heading=True)
    for name, accuracy in analysis.accuracies.items():
        row(name, accuracy.total, "" if accuracy.share is None else 100 * accuracy.share)
    bands = [band for band in by_length(generator, records) if band.seconds]
    row("Tokens", "Graphs", "BLEU", "CPU time, shortest = 1", heading=True)
    for band in bands:
        lengths = f"{band.least} to {band.most}" if band.most else f"{band.least} or more"
        row(lengths, band.graphs, band.bleu, band.seconds / bands[0].seconds)


if __name__ == "__main__":
    main()
