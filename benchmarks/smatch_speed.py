"""Our Smatch beside the `smatch` package, on the same triples of Bio dev graphs and damaged copies of them.

Run: python benchmarks/smatch_speed.py [PAIRS]
"""

from __future__ import annotations

import random
import sys
import time

import smatch as package

from amrcore._matching.triples import triples_of
from amrcore.formats import read_file
from amrcore.graph import Graph, GraphBuilder
from amrcore.layout import walk
from amrcore.open_data import open_data_file
from amrcore.record import Record
from amrcore.score import smatch

_Triples = list[tuple[str, str, str]]


def damage(graph: Graph, rate: float, chance: random.Random) -> Graph:
    """Stand in for a parser: change each concept, role and attachment with this probability."""
    builder = GraphBuilder()
    concepts = [node for node in graph.nodes if not node.constant]
    for node in chance.sample(concepts, len(concepts)):
        builder.add_concept(chance.choice(concepts).label if chance.random() < rate else node.label, node.id)
    attached = [graph.top]
    for branch in walk(graph):
        parent = chance.choice(attached) if chance.random() < rate else branch.parent
        role = chance.choice([":ARG0", ":ARG1", ":ARG1-of", ":mod"]) if chance.random() < rate else branch.role
        if graph[branch.child].constant:
            builder.add_constant(parent, role, graph[branch.child].label)
        else:
            builder.add_edge(parent, role, branch.child)
            attached.append(branch.child)
    return builder.build(graph.top)


def package_triples(graph: Graph, prefix: str) -> tuple[_Triples, _Triples, _Triples]:
    """Give our triples as the package's instances, attributes and relations."""
    triples = triples_of(graph)
    labels = [(role, f"{prefix}{n}", value) for n, found in enumerate(triples.labels) for role, value in sorted(found)]
    return (
        [label for label in labels if label[0] == "instance"],
        [label for label in labels if label[0] != "instance"],
        [(role, f"{prefix}{source}", f"{prefix}{target}") for source, role, target in triples.relations],
    )


def package_matches(predicted: Graph, gold: Graph) -> int:
    """Count matches by the package's hill climbing, with its default restarts."""
    package.match_triple_dict.clear()
    return int(package.get_best_match(*package_triples(predicted, "a"), *package_triples(gold, "b"), "a", "b")[1])


def main(pairs: int = 200) -> None:
    path = open_data_file("amr/dev/bio.amr")
    if path is None:
        sys.exit("This needs the Bio corpus: amrweb data get bio")
    gold = [item.graph for item in read_file(path) if isinstance(item, Record)][:pairs]
    print("damage  smatch  unproven  times as fast  package finds fewer  package finds more")
    for rate in (0.15, 0.3):
        chance = random.Random(0)
        predicted = [damage(graph, rate, chance) for graph in gold]
        start = time.process_time()
        score = smatch(predicted, gold)
        middle = time.process_time()
        theirs = list(map(package_matches, predicted, gold))
        ratio = (time.process_time() - middle) / (middle - start)
        gains = [counts.matched - found for counts, found in zip(score.sentences, theirs, strict=True)]
        fewer, more = sum(gain > 0 for gain in gains), sum(gain < 0 for gain in gains)
        print(f"{rate:6}  {score.f1:6.3f}  {len(score.unproven):8}  {ratio:13.1f}  {fewer:19}  {more:18}")


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
