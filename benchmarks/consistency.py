"""How many planted errors the Consistency view puts at the top of its list.

    python -m benchmarks.consistency [--tuning]

Each dev set is a corpus, and a tenth of its graphs get one error each, made as the editor would make it. The weights
were chosen with `--tuning`, on other sets than those reported. Errors that the gold graphs had already count as misses.
"""

import random
import sys
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from itertools import cycle
from math import inf

from amrcore import edit
from amrcore.align import CombinedAligner
from amrcore.consistency import Disagreement, Inconsistency, disagreements, find_inconsistencies
from amrcore.edit.changes import Kind, apply_change, describe_changes
from amrcore.errors import InputError
from amrcore.frames import usable_frames
from amrcore.graph import strip_sense
from amrcore.record import Record
from benchmarks._annotator import gold_records
from parsing.neural import NeuralParser

REPORTED, TUNING = ("little-prince", "questions", "captions"), ("dialogue", "voice-queries")
SEEDS = range(3)
SHARE = 0.1
ARGUMENTS = (":ARG0", ":ARG1", ":ARG2")
MODIFIERS = (":mod", ":time", ":location", ":manner", ":poss", ":purpose", ":degree")
TYPES = ("person", "city", "country", "organization", "company")
Opinion = Sequence[Disagreement] | None


def wrong_senses(record: Record, parse: Record) -> Iterator[Callable[[], edit.Edited]]:
    for node in record.graph.nodes:
        for label in (f"{strip_sense(node.label)}-0{sense}" for sense in range(1, 10)):
            if node.label not in (label, strip_sense(node.label)) and label in usable_frames():
                yield partial(edit.set_label, record, node.id, label)


def wrong_roles(record: Record, parse: Record) -> Iterator[Callable[[], edit.Edited]]:
    for edge in record.graph.edges:
        taken = {each.role for each in record.graph.outgoing(edge.source)}
        for role in next((roles for roles in (ARGUMENTS, MODIFIERS) if edge.role in roles), ()):
            if role not in taken:
                yield partial(edit.set_role, record, edge, role)


def wrong_types(record: Record, parse: Record) -> Iterator[Callable[[], edit.Edited]]:
    for entity in (edge.source for edge in record.graph.edges if edge.role == ":name"):
        yield from (partial(edit.set_label, record, entity, each) for each in TYPES)


def lost_negations(record: Record, parse: Record) -> Iterator[Callable[[], edit.Edited]]:
    negations = (edge for edge in record.graph.edges if edge.role == ":polarity" and record.graph[edge.target].constant)
    return (partial(edit.delete_node, record, edge.target) for edge in negations)


def wrong_heads(record: Record, parse: Record) -> Iterator[Callable[[], edit.Edited]]:
    for edge in (each for each in record.graph.edges if each.role in MODIFIERS):
        heads = (each for each in record.graph.neighbours(edge.source) if each != edge.target)
        yield from (partial(edit.move_edge, record, edge, source=head) for head in heads)


def missed_mistakes(record: Record, parse: Record) -> Iterator[Callable[[], edit.Edited]]:
    """The parser's own wrong concept or role, as an annotator might overlook it."""
    for change in describe_changes(record, parse):
        if change.kind in (Kind.CONCEPT, Kind.ROLE):
            yield partial(lambda made: edit.Edited(apply_change(made, record, made.place)), change)


ERRORS = {
    "sense": wrong_senses,
    "role": wrong_roles,
    "entity type": wrong_types,
    "negation": lost_negations,
    "attachment": wrong_heads,
    "the parser's": missed_mistakes,
}


@dataclass(frozen=True)
class Planted:
    kind: str
    record: Record
    tokens: frozenset[int]

    def is_found_by(self, found: Inconsistency) -> bool:
        """A hit names the error's words, and at most two others."""
        shared = self.tokens.intersection(found.tokens)
        return bool(shared) and len(found.tokens) - len(shared) <= 2


def plant(records: Sequence[Record], parses: Sequence[Record], seed: int) -> dict[int, Planted]:
    """The kinds take turns, as far as the graphs allow."""
    chance = random.Random(seed)
    planted: dict[int, Planted] = {}
    for kind in cycle(ERRORS):
        if len(planted) == round(SHARE * len(records)):
            break
        options = {i: list(ERRORS[kind](records[i], parses[i])) for i in range(len(records)) if i not in planted}
        if possible := [index for index, own in options.items() if own]:
            index = chance.choice(possible)
            with suppress(InputError):
                wrong = chance.choice(options[index])().record
                tokens = frozenset(token for each in describe_changes(records[index], wrong) for token in each.tokens)
                if tokens:
                    planted[index] = Planted(kind, wrong, tokens)
    return planted


def ranks(found: Sequence[Inconsistency], planted: Mapping[int, Planted]) -> dict[int, int]:
    """The place in the list, from 0, of each planted error that it has."""
    places: dict[int, int] = {}
    for place, each in enumerate(found):
        if each.index in planted and planted[each.index].is_found_by(each):
            places.setdefault(each.index, place)
    return places


def trials(name: str, parser: NeuralParser) -> Iterator[tuple[list[tuple[Record, Opinion]], dict[int, Planted]]]:
    records = [each for each in CombinedAligner.load().run(gold_records(f"dev/{name}")) if isinstance(each, Record)]
    pairs = zip(records, parser.run([each.require_sentence() for each in records]), strict=True)
    records, parses = zip(*(pair for pair in pairs if isinstance(pair[1], Record)), strict=True)

    def judged(record: Record, index: int) -> tuple[Record, Opinion]:
        return record, disagreements(record, parses[index], parser.assess(record).confidence)

    sound = [judged(record, index) for index, record in enumerate(records)]
    for seed in SEEDS:
        planted = plant(records, parses, seed)
        yield [judged(planted[i].record, i) if i in planted else each for i, each in enumerate(sound)], planted


def main() -> None:
    parser = NeuralParser.load()
    counts: dict[str, Counter[str]] = defaultdict(Counter)
    for name in TUNING if "--tuning" in sys.argv else REPORTED:
        for corpus, planted in trials(name, parser):
            both = ranks(find_inconsistencies(corpus), planted)
            alone = ranks(find_inconsistencies((record, None) for record, _ in corpus), planted)
            for index, error in planted.items():
                rows = [(row, both) for row in ("all", f"set: {name}", f"error: {error.kind}")]
                for row, places in (*rows, ("with no parser", alone)):
                    place = places.get(index, inf)
                    counts[row].update(n=1, top=place < len(planted), twice=place < 2 * len(planted), any=place < inf)
    print(f"{'':22}{'Planted':>8}{'Top n':>8}{'Top 2n':>8}{'Listed':>8}")
    for row, own in sorted(counts.items()):
        print(f"{row:22}{own['n']:8}", *(f"{own[key] / own['n']:7.0%}" for key in ("top", "twice", "any")))


if __name__ == "__main__":
    main()
