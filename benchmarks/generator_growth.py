"""How the default generator's CPU time grows with the graph, and what the meaning check adds, as ratios.

    python -m benchmarks.generator_growth [--largest 2000]

A story joins Little Prince dev graphs under multi-sentence. A list joins short clauses with a number in each.
"""

import time
from collections.abc import Sequence
from itertools import count, cycle

import click

from amrcore.formats import read_graph
from amrcore.graph import Graph, GraphBuilder
from amrweb.engines import load_engine
from benchmarks._generators import read_corpora, row
from generation.faithful import Faithful
from generation.meaning import MeaningCheck

_SHORT = 15
_CLAUSES = ("buy-01 farmer sheep", "sell-01 girl ticket", "find-01 child coin", "paint-02 man door")


def joined(concept: str, role: str, members: Sequence[Graph], size: int) -> Graph:
    builder = GraphBuilder()
    top = builder.add_concept(concept)
    for number, member in zip(count(1), cycle(members)):
        ids = {node.id: builder.add_concept(node.label) for node in member.nodes if not node.constant}
        builder.add_edge(top, f"{role}{number}", ids[member.top], declares=True)
        for edge in member.edges:
            if edge.target not in ids:
                builder.add_constant(ids[edge.source], edge.role, member[edge.target].label)
            elif edge.inverted:
                builder.add_edge(ids[edge.target], f"{edge.role}-of", ids[edge.source], declares=edge.declares)
            else:
                builder.add_edge(ids[edge.source], edge.role, ids[edge.target], declares=edge.declares)
        if len(builder.parts()[0]) >= size:
            break
    return builder.build(top)


def seconds(generator: Faithful, graphs: Sequence[Graph]) -> float:
    started = time.process_time()
    generator.run(graphs)
    return time.process_time() - started


@click.command(help=__doc__)
@click.option("--largest", default=2000, show_default=True)
def main(largest: int) -> None:
    generator = load_engine("generate")
    checked = Faithful(generator, meaning=MeaningCheck(load_engine("parse"), load_engine("align").run))
    corpora = read_corpora((), 145)
    short = [r.graph for own in corpora.values() for r in own[:12] if len(r.graph.nodes) <= _SHORT]
    checked.run(short)  # so that neither pays for filling the caches
    plain, whole = (
        sum(own)
        for own in zip(*((seconds(Faithful(generator), [g]), seconds(checked, [g])) for g in short), strict=True)
    )
    click.echo(f"The check makes {len(short)} short graphs take {whole / plain:.2f} times as long.")

    template = "(v / {} :ARG0 (a / {}) :ARG1 (b / {} :quant {}))"
    clauses = [read_graph(template.format(*_CLAUSES[n % len(_CLAUSES)].split(), 7 * n + 13)) for n in range(500)]
    story = [record.graph for record in corpora["little-prince"]]
    unit = whole / sum(len(graph.nodes) for graph in short)
    row("Graph", "Nodes", "CPU seconds", "Time a node, against short graphs'", heading=True)
    for name, *shape in (("Story", "multi-sentence", ":snt", story), ("List", "and", ":op", clauses)):
        for graph in (joined(*shape, size) for size in (30, 300, largest)):
            taken = seconds(checked, [graph])
            row(name, len(graph.nodes), taken, f"{taken / len(graph.nodes) / unit:.2f}")


if __name__ == "__main__":
    main()
