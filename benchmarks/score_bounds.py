"""All scores' time beside Smatch's alone, and Smatch on documents beside the best mapping known.

python -m benchmarks.score_bounds [sentences] [documents]

Times are CPU time, and each ratio is from one run.
"""

import random
import sys
import time
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

import numpy as np

from amrcore._matching.fusion import refine
from amrcore._matching.problem import UNMAPPED, Problem
from amrcore._matching.triples import triples_of
from amrcore._matching.work import Work
from amrcore.align import CombinedAligner
from amrcore.graph import Graph, GraphBuilder
from amrcore.record import Record
from amrcore.score import fine_grained, fine_grained_pair, match_graphs, smatch
from amrweb.engines import load_engine
from benchmarks._annotator import gold_records
from benchmarks.smatch_speed import damage


def document(graphs: Sequence[Graph], order: Sequence[int] | None = None) -> Graph:
    """One ``multi-sentence`` graph, in which variable ``v`` of graph ``n`` is ``s{n}v``."""
    builder = GraphBuilder()
    top = builder.add_concept("multi-sentence", "top")
    for place, number in enumerate(order or range(len(graphs)), 1):
        graph = graphs[number]
        for node in graph.nodes:
            if not node.constant:
                builder.add_concept(node.label, f"s{number}{node.id}")
        builder.add_edge(top, f":snt{place}", f"s{number}{graph.top}")
        for edge in graph.edges:
            if graph[edge.target].constant:
                builder.add_constant(f"s{number}{edge.source}", edge.role, graph[edge.target].label)
            else:
                builder.add_edge(f"s{number}{edge.source}", edge.role, f"s{number}{edge.target}")
    return builder.build(top)


def random_graph(nodes: int, edges: int, seed: int) -> Graph:
    """The search's worst case: two concepts and one role."""
    chance, builder = random.Random(seed), GraphBuilder()
    variables = [builder.add_concept(chance.choice("ab"), f"v{number}") for number in range(nodes)]
    pairs = {(chance.randrange(number), number) for number in range(1, nodes)}
    while len(pairs) < edges:
        pairs.add(tuple(sorted(chance.sample(range(nodes), 2))))
    for source, target in sorted(pairs):
        builder.add_edge(variables[source], ":mod", variables[target])
    return builder.build(variables[0])


def timed(call: Callable, *arguments: object):
    started = time.process_time()
    return call(*arguments), time.process_time() - started


def parses(name: str, records: Sequence[Record]) -> list[Graph]:
    return [parse.graph for parse in load_engine("parse", name).run([record.sentence for record in records])]


def graphs_of(records: Sequence[Record]) -> list[Graph]:
    return [record.graph for record in records]


def sentence_cases() -> Iterator[tuple[str, list[Graph], Sequence[Record]]]:
    for title, name, count in (("Bio", "dev/bio", 100), ("Little Prince", "dev/little-prince", 145)):
        gold = CombinedAligner.load().run(gold_records(name)[:count])
        yield f"{title}: itself", graphs_of(gold), gold
        yield f"{title}: neural parser", parses("neural", gold), gold
        yield f"{title}: eager parser", parses("eager", gold), gold
        yield f"{title}: unrelated", graphs_of([*gold[count // 2 :], *gold[: count // 2]]), gold
    for nodes, count in ((6, 100), (12, 30), (40, 2)):
        pairs = [[random_graph(nodes, nodes + 1, 2 * seed + side) for seed in range(count)] for side in (0, 1)]
        yield f"Random, {nodes} nodes", pairs[0], [*map(Record, pairs[1])]


def measure_sentences() -> None:
    print("input | pairs | all scores / Smatch | with aligning the gold | unproven: Smatch | Unlabeled | the others")
    aligner = CombinedAligner.load()
    for title, predicted, gold in sentence_cases():
        fine_grained(predicted[:1], gold[:1])  # loads the tagger
        alone = together = aligning = 0.0
        unproven: Counter[str] = Counter()
        for own, record in zip(predicted, gold, strict=True):  # in turn, so that the machine's load slows both alike
            alone += timed(smatch, [own], [record.graph])[1]
            scores, seconds = timed(fine_grained, [own], [record])
            together += seconds
            if record.sentence:
                aligning += timed(aligner.run, [replace(record, alignments=())])[1]
            unproven.update(name for name, score in scores.items() if score.unproven)
        counts = unproven.pop("smatch", 0), unproven.pop("unlabeled", 0), unproven.total()
        ratios = (f"{seconds / alone:.1f}" for seconds in (together, together + aligning))
        print(title, len(gold), *ratios, *counts, sep=" | ", flush=True)


def document_cases() -> Iterator[tuple[str, Graph, Graph, dict[str, str]]]:
    """Each pair of documents, with a mapping that the way it was made gives away."""
    records, chance = gold_records("dev/bio"), random.Random(0)
    gold = document(graphs_of(records[:62]))
    identity = {node.id: node.id for node in gold.nodes}
    for rate in (0.1, 0.4):
        yield f"{rate:.0%} changed", damage(gold, rate, chance), gold, identity
    parsed, by_sentence = parses("eager", records[:62]), {"top": "top"}
    for number, pair in enumerate(zip(parsed, graphs_of(records), strict=False)):
        by_sentence |= {f"s{number}{own}": f"s{number}{other}" for own, other in match_graphs(*pair).mapping.items()}
    yield "Parsed, and shuffled", document(parsed, chance.sample(range(62), 62)), gold, by_sentence
    yield "Unrelated", document(graphs_of(records[100:175])), gold, {}
    largest = random_graph(2000, 10_000, 0)
    renamed = replace(largest, nodes=tuple(chance.sample(largest.nodes, 2000)))
    yield (
        "Random, at the limits, 10% changed",
        damage(renamed, 0.1, chance),
        largest,
        {f"v{n}": f"v{n}" for n in range(2000)},
    )


def longer_search(problem: Problem, mapping: dict[str, str]) -> tuple[int, int]:
    """What a mapping matches, and what it does after the search has gone on from it."""
    number = {variable: index for index, variable in enumerate(problem.gold.variables)}
    start = np.array([number.get(mapping.get(own, ""), UNMAPPED) for own in problem.predicted.variables])
    best = refine(problem, start, problem.simple_bound(), Work(5e6))
    return problem.matches(start), problem.matches(best)


def measure_documents() -> None:
    print("prediction | nodes | Smatch | known mapping | longer search from either | all scores / Smatch")
    for title, predicted, gold, known in document_cases():
        match, alone = timed(match_graphs, predicted, gold)
        together = timed(fine_grained_pair, predicted, gold)[1]
        problem = Problem(triples_of(predicted), triples_of(gold))
        given, improved = longer_search(problem, known)
        best = max(improved, longer_search(problem, dict(match.mapping))[1])
        f1s = (f"{replace(match.counts, matched=count).f1:.3f}" for count in (match.counts.matched, given, best))
        print(title, len(gold.nodes), *f1s, f"{together / alone:.1f}", sep=" | ", flush=True)


if __name__ == "__main__":
    for part in sys.argv[1:] or ("sentences", "documents"):
        {"sentences": measure_sentences, "documents": measure_documents}[part]()
