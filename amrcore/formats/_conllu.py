"""CoNLL-U, whose DEPS column holds enhanced Universal Dependencies.

What a word graph has no place for is kept in its words' notes, and written back while the tokens are unchanged.
"""

from __future__ import annotations

import heapq
import re
from collections.abc import Iterator, Mapping

from amrcore.english import tokenize
from amrcore.errors import InputError
from amrcore.formats._limits import checked_sentence
from amrcore.formats._metadata import RESERVED_KEYS, one_line
from amrcore.formats._streaming import Text
from amrcore.formats._tables import Table, check_number, checked_label, read_tables, write_row, written_label
from amrcore.record import Record
from amrcore.word_graph import Arc, Word, WordGraph

START = re.compile(
    r"(?m)^ *\d+(?:(?:\t[^\t\n]*){5}\t(?:\d+|_)\t[^\t\n]*\t(?:\d+[.:][^\t\n]*|_)(?:\t|$)"
    r"|(?: +\S+){5} +\d+ +[a-z:]+ +(?:\d+:\S+|_) +\S+ *$)"
)
NOTE = "conllu"
"""A word's ID, UPOS, FEATS, HEAD, DEPREL and MISC. The names of the other notes start with it."""

_BEFORE, _AFTER, _FROM_EMPTY = f"{NOTE}-before", f"{NOTE}-after", f"{NOTE}-deps"
_ID, _FORM, _LEMMA, _UPOS, _XPOS, _FEATS, _HEAD, _DEPREL, _DEPS, _MISC = range(10)
_NOTED = (_ID, _UPOS, _FEATS, _HEAD, _DEPREL, _MISC)
_RANGE, _EMPTY_NODE = re.compile(r"\d{1,6}-(\d{1,6})"), re.compile(r"\d{1,6}\.\d{1,6}")
_DEPENDENCY = re.compile(r"([0-9]{1,6})(\.[0-9]{1,6})?:(.+)")
_COMMENT = re.compile(r"([^=]*[^=\s])\s*+=\s*(.*)")
_KEYS = {"sent_id": "id", "newdoc id": "newdoc-id", "newpar id": "newpar-id"}
_BARE_KEYS = ("newdoc", "newpar")
_OWN_KEYS = ("text", "framework")


def read_records(text: Text, source: str | None) -> Iterator[Record | InputError]:
    """Read each sentence's enhanced graph, or its basic tree where it has none."""
    return read_tables(text, source, _read_metadata, _read_graph)


def write_graph(graph: WordGraph, metadata: Mapping[str, str]) -> str:
    """Write one sentence."""
    spellings = {key: name for name, key in _KEYS.items()}
    in_order = sorted(metadata, key=lambda key: not key.startswith("newdoc"))
    named = {key: metadata[key] for key in in_order if key not in _OWN_KEYS}
    if graph.framework not in ("", "eud"):
        named["framework"] = graph.framework
    comments = [f"{spellings.get(key, key)} = {value}" if value else key for key, value in named.items()]
    lines = [f"# {one_line(comment)}\n" for comment in (*comments, f"text = {graph.sentence.text}")]
    incoming: list[list[str]] = [["0:root"] if token in graph.tops else [] for token in range(len(graph.words))]
    for arc in graph.arcs:
        incoming[arc.target].append(f"{arc.source + 1}:{written_label(arc.label)}")
    noted = [dict(word.notes).get(NOTE, "").split(" ", len(_NOTED) - 1) for word in graph.words]
    is_as_read = all(len(cells) == len(_NOTED) and cells[0] == str(token) for token, cells in enumerate(noted, 1))
    columns = noted if is_as_read else _fresh_columns(graph, noted)
    for form, word, cells, deps in zip(graph.sentence.words, graph.words, columns, incoming, strict=True):
        number, upos, feats, head, relation, misc = cells
        notes = word.notes if is_as_read else ()
        deps += [value for name, value in notes if name == _FROM_EMPTY and _DEPENDENCY.fullmatch(value)]
        deps.sort(key=lambda dependency: float(dependency.partition(":")[0]))
        lines += [write_row(*value.split("\t")) for name, value in notes if name == _BEFORE]
        lines.append(write_row(number, form, word.lemma, upos, word.tag, feats, head, relation, "|".join(deps), misc))
        lines += [write_row(*value.split("\t")) for name, value in notes if name == _AFTER]
    return "".join(lines) + "\n"


def _read_metadata(table: Table) -> dict[str, str]:
    values: dict[str, list[str]] = {}
    for comment in filter(None, table.comments):
        found = _COMMENT.fullmatch(comment)
        key, value = found.groups() if found else (comment, "")
        if key in RESERVED_KEYS or not (found or key in _BARE_KEYS):
            key, value = "comment", comment
        if key not in _OWN_KEYS:
            key = _KEYS.get(key) or "_".join(key.split())
            values.setdefault(key, []).append(value)
    return {key: " ".join(filter(None, parts)) for key, parts in values.items()}


def _read_graph(table: Table) -> WordGraph:
    rows: list[tuple[int, list[str]]] = []
    notes: dict[int, list[tuple[str, str]]] = {}
    for line, cells in table.rows:
        if len(cells) != _MISC + 1:
            raise InputError(f"The line has {len(cells)} columns, but CoNLL-U needs 10, between tabs", line=line)
        if _RANGE.fullmatch(cells[_ID]) or (_EMPTY_NODE.fullmatch(cells[_ID]) and not rows):
            notes.setdefault(len(rows), []).append((_BEFORE, "\t".join(cells)))
        elif _EMPTY_NODE.fullmatch(cells[_ID]):
            notes.setdefault(len(rows) - 1, []).append((_AFTER, "\t".join(cells)))
        else:
            check_number(cells[_ID], len(rows) + 1, line)
            rows.append((line, [cell or "_" for cell in cells]))
    if not rows:
        raise InputError("The sentence has no words")
    is_enhanced = any(cells[_DEPS] != "_" for _, cells in rows)
    words, arcs, tops = [], [], []
    for token, (line, cells) in enumerate(rows):
        own = [(NOTE, " ".join(cells[column] for column in _NOTED)), *notes.get(token, ())]
        basic = "_" if cells[_HEAD] == "_" else f"{cells[_HEAD]}:{cells[_DEPREL]}"
        for dependency in (cells[_DEPS] if is_enhanced else basic).split("|"):
            found = _DEPENDENCY.fullmatch(dependency)
            if dependency == "_":
                continue
            if not found or int(found[1]) > len(rows):
                advice = f"write a head from 0 to {len(rows)}, a colon and a relation"
                raise InputError(f"{dependency[:40]!r} is not a dependency of this sentence: {advice}", line=line)
            if found[2]:
                own.append((_FROM_EMPTY, dependency))
            elif int(found[1]):
                arcs.append(Arc(int(found[1]) - 1, token, checked_label(found[3], line)))
            else:
                tops.append(token)
        words.append(Word(cells[_LEMMA], "" if cells[_XPOS] == "_" else cells[_XPOS], notes=tuple(own)))
    text = checked_sentence(_comment(table, "text") or _spelt_text(table))
    sentence = tokenize(text, [cells[_FORM] for _, cells in rows])
    framework = _comment(table, "framework") or ("eud" if arcs or tops else "")
    return WordGraph(sentence, tuple(words), tuple(arcs), tuple(tops), framework)


def _comment(table: Table, key: str) -> str:
    return next((found[2] for found in map(_COMMENT.fullmatch, table.comments) if found and found[1] == key), "")


def _spelt_text(table: Table) -> str:
    pieces, covered = [], 0
    for _, cells in table.rows:
        spanned = _RANGE.fullmatch(cells[_ID])
        if spanned or (cells[_ID].isdecimal() and int(cells[_ID]) > covered):
            pieces.append(cells[_FORM] + ("" if "SpaceAfter=No" in cells[_MISC] else " "))
            covered = int(spanned[1]) if spanned else covered
    return "".join(pieces).rstrip()


def _fresh_columns(graph: WordGraph, noted: list[list[str]]) -> list[list[str]]:
    tokens, columns = graph.sentence.tokens, []
    tree = _basic_tree(graph) if graph.framework == "eud" and (graph.arcs or graph.tops) else {}
    for token, cells in enumerate(noted):
        upos, feats = cells[1:3] if len(cells) == len(_NOTED) else ("_", "_")
        is_joined = token + 1 < len(tokens) and tokens[token].end == tokens[token + 1].start
        head, relation = tree.get(token, ("_", "_"))
        columns.append([str(token + 1), upos, feats, head, relation, "SpaceAfter=No" if is_joined else "_"])
    return columns


def _basic_tree(graph: WordGraph) -> dict[int, tuple[str, str]]:
    """Other tools need a HEAD and a DEPREL, so a tree is grown from the top, taking last what only enhancing adds."""
    conjuncts = {arc.target for arc in graph.arcs if arc.label.startswith("conj")}
    root = graph.tops[0] if graph.tops else graph.arcs[0].source
    tree = {root: ("0", "root")}
    waiting: list[tuple[bool, int, Arc]] = []

    def grow(word: int) -> None:
        while True:
            for arc in (arc for arc in graph.arcs if arc.source == word):
                is_shared = arc.target in conjuncts and not arc.label.startswith("conj")
                is_added = is_shared or arc.label == "ref" or arc.label.endswith(":xsubj")
                heapq.heappush(waiting, (is_added, len(tree), arc))
            while waiting and waiting[0][2].target in tree:
                heapq.heappop(waiting)
            if not waiting:
                return
            arc = heapq.heappop(waiting)[2]
            word = arc.target
            tree[word] = (str(arc.source + 1), "dep" if arc.label == "ref" else arc.label.partition(":")[0])

    grow(root)
    dependents = {arc.target for arc in graph.arcs}
    for word in sorted(range(len(graph.words)), key=dependents.__contains__):
        if word not in tree:
            tree[word] = (str(root + 1), "dep")
            grow(word)
    return tree
