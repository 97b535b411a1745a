"""How far a correction carries: to like uses of an ambiguous word, an idiom or a name, and to no others.

python -m benchmarks.like_uses memory --half tuning
python -m benchmarks.like_uses retrain --together
"""

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import replace

import click

from amrcore.engine import Training
from amrcore.record import Record
from amrcore.sentence import Sentence
from benchmarks._like_uses import Case, read_cases
from parsing.neural import NeuralParser

Parse = Callable[[Sentence], Record]


def with_memory(base: NeuralParser, corrections: Sequence[Record]) -> Parse:
    lessons = {str(number): base.learn(record) for number, record in enumerate(corrections)}
    return lambda sentence: base.run_with([sentence], lessons)[0].record


def retrained(base: NeuralParser, corrections: Sequence[Record]) -> Parse:
    parser = NeuralParser.train(Training(examples=corrections, settings={"threads": 1}), base)
    return lambda sentence: parser.run([sentence])[0]


def judge(case: Case, before: Parse, after: Parse, tally: Counter) -> None:
    for use in case.like:
        follows = case.is_followed(use, parse := after(use.sentence))
        tally.update({(case.kind, "follow", follows), ("all", "follow", follows)})
        if not follows:
            click.echo(f"Not {case.concept}: {use.sentence.text} {list(use.concepts(parse))}", err=True)
    for use in case.unlike:
        keeps = use.concepts(before(use.sentence)) == use.concepts(parse := after(use.sentence))
        tally.update({(case.kind, "keep", keeps), ("all", "keep", keeps)})
        if not keeps:
            click.echo(f"Changed: {use.sentence.text} {list(use.concepts(parse))}", err=True)


@click.command()
@click.argument("way", type=click.Choice(["memory", "retrain"]))
@click.option("--half", type=click.Choice(["tuning", "reporting"]), default="reporting")
@click.option("--together", is_flag=True, help="Teach all the cases to one parser, not each to its own.")
@click.option("--unaligned", is_flag=True, help="Retrain on the graphs alone, as from a file.")
@click.option("--corrections", "count", default=3, help="How many of each case's corrections to teach.")
def main(way: str, half: str, together: bool, unaligned: bool, count: int) -> None:
    base, cases, tally = NeuralParser.load(), read_cases(half), Counter()

    def before(sentence: Sentence) -> Record:
        return base.run([sentence])[0]

    for group in [cases] if together else [[case] for case in cases]:
        corrections = [case.correct(use, before(use.sentence)) for case in group for use in case.corrected[:count]]
        if unaligned:
            corrections = [replace(record, alignments=()) for record in corrections]
        after = (with_memory if way == "memory" else retrained)(base, corrections)
        for case in group:
            judge(case, before, after, tally)
    for kind in ("word", "idiom", "name", "all"):
        for aim in ("follow", "keep"):
            right, total = tally[kind, aim, True], tally[kind, aim, True] + tally[kind, aim, False]
            click.echo(f"{kind:6}{aim:7}{right:4} of {total:3}  {right / total:.1%}")


if __name__ == "__main__":
    main()
