"""How far a taught word carries in the default generator: to like uses of its concept, and to no others.

    python -m benchmarks.taught_words [--half tuning] [--train]

The corrections and the like uses are those of data/like_uses.txt, parsed and then corrected. The unlike uses are
model-written sentences with the concept's own word, and count if their parse has the concept. Without --train, the
words are taught and the weights are left as they are.
"""

from collections import Counter
from collections.abc import Sequence
from copy import copy

import click

from amrcore.engine import Training
from amrcore.english import tokenize
from amrcore.record import Record
from amrweb.engines import load_engine
from benchmarks._like_uses import read_cases
from generation.faithful import Faithful
from generation.neural import NeuralGenerator
from generation.neural._vocabulary import Vocabulary
from generation.neural._wording import says, updated_uses, updated_wordings

_UNLIKE = {
    "manage-01": "The manager smiled. She manages her anger well. They praised the management of the crisis.",
    "accuse-01": "The accusation was false. He denied the accusations.",
    "dismiss-02": "Her dismissal was unfair. The court ordered the dismissal of the clerk.",
    "reserve-01": "I cancelled my reservation. We have a reservation for tonight.",
    "attract-01": "The attraction was mutual. Magnets attract iron.",
    "die-01": "His death shocked the town. The battery died. Hope never dies. The disease caused many deaths.",
    "reveal-01": "The scan revealed a tumour. The revelation shocked us. The tide revealed the rocks.",
    "sleep-01": "I need more sleep. Sleep is good for you.",
    "quit-01": "She quit her job. He quit smoking.",
    "tease-01": "The teasing never stopped. The boys teased the cat.",
    "study-01": "The study was published in May. Scientists study volcanoes. The students left.",
    "understand-01": "His understanding of physics is poor. She understands French.",
    "stop-01": "The police stopped the car. The rain stopped. The bus made a stop.",
    "help-01": "Thank you for your help. The drug helps digestion.",
    "fail-01": "The failure surprised us. He failed the exam. The engine failed.",
}


def taught(base: NeuralGenerator, corrections: Sequence[Record], train: bool) -> NeuralGenerator:
    if train:
        return NeuralGenerator.train(Training(examples=corrections, settings={"threads": 1}), base)
    model, old = copy(base._model), base._model.vocabulary
    wordings, uses = updated_wordings({}, corrections), updated_uses({}, {}, corrections)
    model.vocabulary = Vocabulary(old.pieces, old.marks, old.concepts, wordings, uses)
    return NeuralGenerator(base.card, model)


@click.command(help=__doc__)
@click.option("--half", type=click.Choice(["tuning", "reporting"]), default="reporting")
@click.option("--train", is_flag=True, help="Also train onward on all the corrections.")
def main(half: str, train: bool) -> None:
    parser = load_engine("parse")
    cases = [case for case in read_cases(half) if case.kind != "name"]

    def corrected(case, uses) -> list[Record]:
        return [case.correct(use, parser.run([use.sentence])[0]) for use in uses]

    generator = taught(NeuralGenerator.load(), [r for case in cases for r in corrected(case, case.corrected)], train)
    tally: Counter = Counter()
    for case in cases:
        words = generator._model.vocabulary.wordings.get(case.concept)
        if words is None:  # such as "cell" for prison-cell, which the concept's own name already says
            click.echo(f"Nothing is taught for {case.concept}", err=True)
            continue
        parses = parser.run(tokenize(f"{text}.") for text in _UNLIKE.get(case.concept, "").split(".")[:-1])
        unlike = [parse for parse in parses if any(node.label == case.concept for node in parse.graph.nodes)]
        for name, records in (("follow", corrected(case, case.like)), ("keep", unlike)):
            for result in Faithful(generator).run(record.graph for record in records):
                is_right = says(result.text, words) == (name == "follow")
                is_lost = any(fact.text == case.concept for fact in result.coverage.missing)
                tally.update({name: 1, f"{name} right": is_right, "lost": is_lost})
                if not is_right or is_lost:
                    click.echo(f"Should {name} ({words}): {result.text}", err=True)
    click.echo(f"Like uses that follow: {tally['follow right']} of {tally['follow']}")
    click.echo(f"Unlike uses that keep their word: {tally['keep right']} of {tally['keep']}")
    click.echo(f"With neither the whole phrase nor the concept's word: {tally['lost']}")


if __name__ == "__main__":
    main()
