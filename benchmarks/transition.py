"""The transition generator's errors, as in section 6 of Schick's thesis: the confusion of the first phase's
transitions, each model's accuracy, and BLEU and time by length.

    python benchmarks/transition.py [FILE...] [--model DIR]

The files default to the open dev sets.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from pathlib import Path

import click
from _generators import corpus_options, read_corpora, row

from amrcore.analysis import Fact, analyse_engine, summarize
from generation.transition import TransitionGenerator
from generation.transition._features import MODELS
from generation.transition._restructuring import ACTIONS


@click.command(help=__doc__)
@corpus_options
def main(files: Sequence[Path], model: str | None, most: int) -> None:
    records = [record for corpus in read_corpora(files, most).values() for record in corpus]
    found = analyse_engine(TransitionGenerator.load(model), records)
    facts = Counter(fact for findings in found for fact in findings.facts)

    row("Applied, and gold", *ACTIONS, heading=True)
    for applied in ACTIONS:
        kinds = ("right_transition" if gold == applied else "wrong_transition" for gold in ACTIONS)
        row(applied, *(facts[Fact(kind, gold, applied)] for kind, gold in zip(kinds, ACTIONS, strict=True)))
    row("Model", "Choices", "Right, %", heading=True)
    for name in MODELS:
        right, wrong = facts[Fact("right_choice", name)], facts[Fact("wrong_choice", name)]
        row(name, right + wrong, 100 * right / (right + wrong) if right + wrong else "")
    groups = summarize(found)["by_length"]
    row("Tokens", "Graphs", "BLEU", "Median CPU time, shortest = 1", heading=True)
    for group in groups:
        lengths = f"{group['least']} to {group['most']}" if group["most"] else f"{group['least']} or more"
        time = group["seconds"][0] / groups[0]["seconds"][0]
        row(lengths, group["sentences"], group["scores"]["bleu"][0]["value"], time)


if __name__ == "__main__":
    main()
