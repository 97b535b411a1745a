"""The bottom-up chart decoder (Pust et al. 2015, section 2), which matches source sides by CYK+ over a trie."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from parsing.sbmt._cubes import NO_CUBE, Chart, Ranking, enqueue, offer, prune, sort_into_buckets
from parsing.sbmt._ghkm import MOST_VARIABLES
from parsing.sbmt._grammar import Grammar, prefix_keys
from parsing.sbmt._hashing import MISSING, Floats, Integers, extend, find, inner, kernel, new_table
from parsing.sbmt._items import Records, Rules, Scorer, Scratch
from parsing.sbmt._vocabulary import WHOLE

NO_WORD = 1 << 40
_WIDEST_WITH_THREE_VARIABLES = 12
_MOST_PREFIXES = 1 << 16
_NODE = np.dtype([("first", "i8"), ("last", "i8"), ("words", "i8"), ("labels", "i8")])
_PREFIX = np.dtype([("key", "i8"), ("node", "i8"), ("variables", "i8"), ("buckets", "i8", MOST_VARIABLES)])


class Trie(NamedTuple):
    """A node for each prefix of a source side.

    ``first:last`` are the ranked rules that end there. ``words`` and ``labels`` have a bit, its number modulo 64,
    for each that can follow, which saves most look-ups. ``dropping`` and ``goal`` are the places of those two rules.
    """

    table: Integers
    nodes: Records
    dropping: int
    goal: int


class Input(NamedTuple):
    """Each token's two readings, and the score of dropping it. ``cells`` gets each cell's first and last bucket."""

    words: Integers
    dropped: Floats
    seeds: int
    cells: Integers
    prefixes: Records
    prefix_starts: Integers

    @classmethod
    def new(cls, words: Integers, dropped: Floats, seeds: int) -> Input:
        size = len(words) + 2
        cells, prefixes = np.zeros((size, size, 2), np.int64), np.empty(_MOST_PREFIXES, _PREFIX)
        return cls(words, dropped, seeds, cells, prefixes, np.zeros(size, np.int64))


def build_trie(grammar: Grammar, dropping: int, goal: int) -> tuple[Trie, Integers]:
    """Give the trie, and each rule's node. Rules are to be ranked by their node first."""
    keys, nodes_at = np.unique(prefix_keys(grammar.source, grammar.source_starts), return_inverse=True)
    nodes = np.zeros(len(keys), _NODE)
    ends = nodes_at[grammar.source_starts[1:] - 1]
    counts = np.bincount(ends, minlength=len(keys))
    nodes["last"] = np.cumsum(counts)
    nodes["first"] = nodes["last"] - counts
    goes_on = np.ones(len(nodes_at), dtype=bool)
    goes_on[grammar.source_starts[1:] - 1] = False
    before = np.flatnonzero(goes_on)
    following = grammar.source[before + 1]
    for name, chosen in (("words", following >= 0), ("labels", following < 0)):
        bits = np.zeros(len(keys), dtype=np.int64)
        np.bitwise_or.at(bits, nodes_at[before[chosen]], 1 << (following[chosen] & 63))
        nodes[name] = bits
    return Trie(new_table(keys), nodes, int(nodes["first"][ends[dropping]]), int(nodes["first"][ends[goal]])), ends


@inner
def _match(trie: Trie, ranking: Ranking, chart: Chart, given: Input, prefix: int, step: int, end: int) -> None:
    """Extend a prefix to ``end``, and offer its rules. ``step`` is a bucket, or ``~word``."""
    old = given.prefixes[prefix]
    key = extend(old.key, ~chart.buckets[step].label if step >= 0 else ~step)
    row = find(trie.table, key)
    if row == MISSING:
        return
    node, new = trie.nodes[row], given.prefixes[given.prefix_starts[end + 1]]
    given.prefixes[given.prefix_starts[end + 1]] = old
    new.key, new.node = key, row
    if step >= 0:
        new.buckets[new.variables] = step
        new.variables += 1
    if node.first < node.last:
        promise = ranking.estimate[node.first]
        for index in range(new.variables):
            promise += chart.buckets[new.buckets[index]].best
        offer(chart, promise, node.first, node.last, (new.buckets[0], new.buckets[1], new.buckets[2]), 0.0)
    if (node.words or node.labels) and given.prefix_starts[end + 1] + 1 < len(given.prefixes):
        given.prefix_starts[end + 1] += 1


@inner
def _offer_rules(trie: Trie, ranking: Ranking, chart: Chart, given: Input, start: int, end: int) -> None:
    """Find the cell's cubes. The prefixes that cover ``start:middle`` begin at ``prefix_starts[middle]``."""
    nothing = np.int64(0)
    given.prefix_starts[end + 1] = given.prefix_starts[end]
    for prefix in range(given.prefix_starts[end - 1], given.prefix_starts[end]):
        for reading in range(2):
            word = given.words[end - 1, reading]
            if word != NO_WORD and (not prefix or trie.nodes[given.prefixes[prefix].node].words >> (word & 63) & 1):
                _match(trie, ranking, chart, given, prefix, ~word, end)
    most = MOST_VARIABLES if end - start <= _WIDEST_WITH_THREE_VARIABLES else 2
    for middle in range(start + 1, end):
        for prefix in range(given.prefix_starts[middle], given.prefix_starts[middle + 1]):
            labels = trie.nodes[given.prefixes[prefix].node].labels
            if labels and given.prefixes[prefix].variables < most:
                for bucket in range(given.cells[middle, end, 0], given.cells[middle, end, 1]):
                    if labels >> (~chart.buckets[bucket].label & 63) & 1:
                        _match(trie, ranking, chart, given, prefix, bucket, end)
    for first, after, word in ((start + 1, end, start), (start, end - 1, end - 1)):
        for bucket in range(given.cells[first, after, 0], given.cells[first, after, 1]):
            promise = chart.buckets[bucket].best + ranking.outside[chart.buckets[bucket].label] + given.dropped[word]
            offer(chart, promise, trie.dropping, trie.dropping + 1, (bucket, nothing, nothing), given.dropped[word])


@kernel
def decode(
    scorer: Scorer, rules: Rules, ranking: Ranking, trie: Trie, chart: Chart, scratch: Scratch, given: Input, beam: int
) -> int:
    """Fill the chart. The finished parses are its items from the returned one on."""
    used, length, nothing = chart.used[0], len(given.words), np.int64(0)
    empty = given.prefixes[0]
    empty.key = empty.variables = empty.buckets[0] = empty.buckets[1] = empty.buckets[2] = 0
    for start in range(length - 1, -1, -1):
        given.prefix_starts[start], given.prefix_starts[start + 1] = 0, 1
        for end in range(start + 1, length + 1):
            first_item, first_bucket = used.items, used.buckets
            cell = (start, end, first_item)
            for seed in range(1, given.seeds + 1):
                if chart.items[seed].start == start and chart.items[seed].end == end:
                    chart.candidates[used.candidates] = chart.items[seed]
                    chart.points[used.candidates].cube = NO_CUBE
                    enqueue(chart, ranking)
            _offer_rules(trie, ranking, chart, given, start, end)
            width = 2 * beam if end - start == length else beam  # the last cell makes the n-best list
            prune(scorer, rules, ranking, chart, scratch, cell, width)
            # Rules whose source is one variable apply once to what the others made. Composed rules do for chains.
            prefixes = given.prefix_starts[end + 1]
            for is_final in (False, True):
                given.prefix_starts[end + 1], used.buckets = prefixes, first_bucket
                sort_into_buckets(chart, first_item)
                for bucket in range(first_bucket, used.buckets):
                    _match(trie, ranking, chart, given, nothing, bucket, end)
                if not is_final:
                    prune(scorer, rules, ranking, chart, scratch, cell, (width + 1) // 2)
            used.cubes = 0
            given.cells[start, end, 0], given.cells[start, end, 1] = first_bucket, used.buckets
    for bucket in range(given.cells[0, length, 0], given.cells[0, length, 1]):
        if chart.buckets[bucket].label == WHOLE:
            offer(chart, 0.0, trie.goal, trie.goal + 1, (bucket, nothing, nothing), 0.0)
    first_item = used.items
    prune(scorer, rules, ranking, chart, scratch, (nothing, length, first_item), 2 * beam)
    return first_item
