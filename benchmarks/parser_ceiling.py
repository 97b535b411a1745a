"""The most that the default parser could score: the dev graphs, aligned, cut into pieces and edges, and joined again.

python -m benchmarks.parser_ceiling
"""

from amrcore.align import CombinedAligner
from amrcore.graph import Graph, invert_role, is_inverted
from amrcore.record import Record
from amrcore.score import smatch
from benchmarks._annotator import gold_records
from benchmarks.parsers import DEV_SETS
from parsing._common.graphs import Item, Relation, without_cycles, write_record
from parsing.neural._analysis import analyse
from parsing.neural._pieces import MAX_PIECES


def rebuilt(record: Record) -> Graph:
    """With the parser's limits: so many pieces in a span, one edge between two of them, and no cycle."""
    analysis = analyse(record)
    pieces = [(span, slot, piece) for span in analysis.spans for slot, piece in enumerate(span.pieces)]
    items: list[Item] = []
    numbers: dict[int | None, int] = {}
    for number, (span, slot, piece) in enumerate(pieces):
        if slot < MAX_PIECES:
            numbers[number] = len(items)
            items.append(Item(piece.label, piece.constant, span.start, span.end, 1.0, piece.attributes))
    edges: dict[frozenset[int], Relation] = {}
    for parent, child, role in analysis.arcs:
        if parent in numbers and child in numbers:
            ends = numbers[parent], numbers[child]
            source, plain, target = (
                (ends[1], invert_role(role), ends[0]) if is_inverted(role) else (ends[0], role, ends[1])
            )
            edges.setdefault(frozenset(ends), Relation(source, plain, target, is_inverted(role), 1.0))
    top = numbers.get(analysis.top, 0)
    return write_record(analysis.sentence, items, top, without_cycles(list(edges.values()), [])).graph


if __name__ == "__main__":
    aligner = CombinedAligner.load()
    for name in DEV_SETS:
        aligned = [each for each in aligner.run(gold_records(f"dev/{name}")) if isinstance(each, Record)]
        print(f"{name:16}{100 * smatch([*map(rebuilt, aligned)], [each.graph for each in aligned]).f1:6.1f}")
