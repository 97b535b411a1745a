"""How often the default parser gets a structure wholly right, as it deepens: ``python -m benchmarks.parser_depth``.

The sentences come from templates that no training data was made from. Edges are judged between words, so that a
wrong sense costs nothing. ``--check-words`` lists the nouns, adjectives and last verbs that the model has seen.
"""

from __future__ import annotations

from collections.abc import Callable
from itertools import pairwise
from random import Random

import click

from amrcore.english import tokenize
from amrcore.record import Record
from parsing.neural import NeuralParser

PEOPLE = "beekeeper haberdasher milliner archivist bursar ostler sommelier cartographer stevedore apothecary".split()
WOMEN = "abbess marchioness heiress baroness".split()
THINGS = "decanter tureen trellis gazebo valise abacus sundial lute sarong thimble bassoon gondola".split()
TOOLS = "chisel cudgel trowel pickaxe".split()
PARTS = "finial tassel inlay filigree".split()
PLACES = "vestibule scullery rotunda cloister".split()
ADJECTIVES = "mauve oblong dingy gaudy baroque lopsided".split()
TRANSITIVE = "badgered swindled hoodwinked pestered hectored berated".split()
INTRANSITIVE = "yodel dawdle grovel gallivant".split()
CONTROL = {"hope": "hoped", "refuse": "refused", "pretend": "pretended", "vow": "vowed", "attempt": "attempted"}
REPORTING = "insisted suspected claimed believed".split()

Wanted = list[tuple[str, str, str]]
"""Edges between the nodes of two words. A role of ``*`` is any, in either direction."""
Case = tuple[str, Wanted]


def control(random: Random, depth: int) -> Case:
    who, last = random.choice(PEOPLE), random.choice(INTRANSITIVE)
    first, *others = random.sample(list(CONTROL), depth)
    verbs = [CONTROL[first], *others, last]
    chain = [(verb, "*", then) for verb, then in pairwise(verbs)]
    return f"The {who} {' to '.join(verbs)}.", chain + [(verb, "*", who) for verb in verbs]


def relatives(random: Random, depth: int) -> Case:
    people, verbs = random.sample(PEOPLE, depth + 1), random.sample(TRANSITIVE, depth)
    clauses = "".join(f" who {verb} the {person}" for verb, person in zip(verbs, people[1:], strict=True))
    edges = [(verb, f":ARG{n}", people[level + n]) for level, verb in enumerate(verbs) for n in (0, 1)]
    return f"The {people[0]}{clauses} fainted.", [*edges, ("fainted", "*", people[0])]


def reported(random: Random, depth: int) -> Case:
    (actor, *speakers), thing = random.sample(PEOPLE, depth + 1), random.choice(THINGS)
    pairs = list(zip(speakers, random.sample(REPORTING, depth), strict=True))
    reports = " ".join(f"the {speaker} {verb}" for speaker, verb in pairs)
    edges = [("pawned", ":ARG1", thing), ("pawned", ":ARG0", actor), ("vanished", "*", thing)]
    return f"The {thing} that {reports} the {actor} had pawned vanished.", edges + [(v, ":ARG0", s) for s, v in pairs]


def adjectives(random: Random, depth: int) -> Case:
    stacked, thing = random.sample(ADJECTIVES, depth + 1), random.choice(THINGS)
    return f"The {random.choice(PEOPLE)} sold the {' '.join(stacked)} {thing}.", [(thing, "*", a) for a in stacked]


def lists(random: Random, depth: int) -> Case:
    things = random.sample(THINGS, 3 * depth)
    members = [f"the {thing}" for thing in things]
    edges = [("and", f":op{number}", thing) for number, thing in enumerate(things, 1)]
    return f"We packed {', '.join(members[:-1])} and {members[-1]}.", [("packed", ":ARG2", "and"), *edges]


def pronouns(random: Random, depth: int) -> Case:
    woman, (wanted, *things) = random.choice(WOMEN), random.sample(THINGS, depth + 1)
    events = zip(("because", "after", "when", "while"), things, ("fell", "broke", "arrived", "burned"), strict=False)
    between = " ".join(f"{link} the {thing} {verb}" for link, thing, verb in events)
    return f"The {woman} wept {between}, so she hid the {wanted}.", [("hid", ":ARG0", woman)]


def prepositions(random: Random, depth: int) -> Case:
    thing, part, tool, place = (random.choice(words) for words in (THINGS, PARTS, TOOLS, PLACES))
    phrases = [
        (f"with the silver {part}", (thing, "*", part)),
        (f"with a {tool}", ("smashed", "*", tool)),
        (f"in the {place}", ("smashed", "*", place)),
        ("at dusk", ("smashed", "*", "dusk")),
    ]
    texts, edges = zip(*(phrases[n] for n in sorted(random.sample(range(len(phrases)), depth))), strict=True)
    return f"The {random.choice(PEOPLE)} smashed the {thing} {' '.join(texts)}.", list(edges)


STRUCTURES: dict[str, Callable[[Random, int], Case]] = {
    "Control verbs": control,
    "Relative clauses, each inside the last": relatives,
    "Reported clauses that a relative crosses": reported,
    "Adjectives beyond the first": adjectives,
    "List members, in threes": lists,
    "Clauses between a noun and its pronoun": pronouns,
    "Prepositional phrases": prepositions,
}


def has_edges(record: Record, wanted: Wanted) -> bool:
    words = record.require_sentence().words
    places = {node: {words[token] for token in span.tokens} for span in record.concept_spans for node in span.nodes}
    found = set()
    for edge in record.graph.edges:
        for source, target in ((s, t) for s in places[edge.source] for t in places[edge.target]):
            found |= {(source, edge.role, target), (source, "*", target), (target, "*", source)}
    return found.issuperset(wanted)


@click.command()
@click.option("--model", help="A model folder, instead of the shipped one.")
@click.option("--count", default=20, help="Sentences for each structure and depth.")
@click.option("--check-words", is_flag=True)
def main(model: str | None, count: int, check_words: bool) -> None:
    parser, depths = NeuralParser.load(model), (1, 2, 3, 4)
    if check_words:
        words = PEOPLE + WOMEN + THINGS + TOOLS + PARTS + PLACES + ADJECTIVES + TRANSITIVE + INTRANSITIVE
        print("Seen:", *(word for word in words if word in parser._model.lexicon.tables["words"]), f"of {len(words)}")
    print("| Structure |", " | ".join(map(str, depths)), "|")
    for name, build in STRUCTURES.items():
        shares = []
        for depth in depths:
            random = Random(depth)
            texts, wanted = zip(*(build(random, depth) for _ in range(count)), strict=True)
            parses = parser.run(map(tokenize, texts))
            right = (isinstance(p, Record) and has_edges(p, own) for p, own in zip(parses, wanted, strict=True))
            shares.append(f"{sum(right) / count:.0%}")
        print(f"| {name} |", " | ".join(shares), "|")


if __name__ == "__main__":
    main()
