"""Corrections that the network must not generalise from.

Shown *kicked the bucket* as ``die-01`` three times and no other kick, a network learns that kicking is dying. So a
familiar phrase that few sentences correct is withheld from the first stage, and the model keeps its uses as exemplars.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from amrcore._facts.spelling import is_made_from
from parsing.neural._abilities.learning import Finished
from parsing.neural._memory.lessons import Key, Lesson
from parsing.neural._memory.readings import MOST_EXEMPLARS, Exemplar, exemplars_of
from parsing.neural._model import Model
from parsing.neural._training.examples import Example

_MOST_SENTENCES = 4


class Exceptions(NamedTuple):
    """The examples with their exceptions withheld, and the new model's exemplars.

    ``are_all`` says that no other concept was corrected, so that the first stage has nothing to learn.
    """

    examples: list[Example]
    exemplars: dict[Key, list[Exemplar]]
    are_all: bool


def find_exceptions(base: Model, examples: Sequence[Example], kinds: str) -> Exceptions:
    """Set the exceptions apart.

    If ``kinds`` is ``figurative``, only a concept that its words do not spell is one: a large run has uses enough
    to learn the limits of a sense or an entity type.
    """
    lessons, analyses = {}, {}
    for number, example in enumerate(examples):
        if example.record is not None:
            finished = Finished(base, example.record)
            lessons[str(number)], analyses[number] = finished.lesson(), finished.analysis
    counts = Counter(key for lesson in lessons.values() for key in lesson.changed_keys)
    marked, keys, withheld_count = list(examples), set(base.memory.exemplars), 0
    for (number, analysis), lesson in zip(analyses.items(), lessons.values(), strict=True):
        phrases = [
            (start, end)
            for start, end in lesson.changes
            if counts[lesson.key[start:end]] <= _MOST_SENTENCES
            and kinds != "none"
            and not base.memory.familiarity(lesson.context.words[start:end]).is_novel
            and (kinds == "all" or _is_figurative(lesson, start, end))
        ]
        withheld = frozenset(token for phrase in phrases for token in range(*phrase))
        example = replace(examples[number], analysis=analysis, withheld=withheld)
        # A phrase with no other concept beside it is a dictionary's entry, which holds everywhere.
        if withheld and not all(map(example.withholds, analysis.spans)):
            marked[number], withheld_count = example, withheld_count + len(phrases)
            keys.update(lesson.key[start:end] for start, end in phrases)
    new, held = exemplars_of(keys, lessons), base.memory.exemplars
    uses = {key: [*(use._replace(source=None) for use in new.get(key, ())), *held.get(key, ())] for key in sorted(keys)}
    exemplars = {key: own[:MOST_EXEMPLARS] for key, own in uses.items() if own}
    return Exceptions(marked, exemplars, 0 < withheld_count == sum(len(each.changes) for each in lessons.values()))


def _is_figurative(lesson: Lesson, start: int, end: int) -> bool:
    words, reading = [word.lower() for word in lesson.context.words[start:end]], lesson.reading(start, end)
    pieces = [node.piece for node in reading.nodes] if reading else []
    return len(pieces) == 1 and not (pieces[0].attributes or any(is_made_from(pieces[0].label, w) for w in words))
