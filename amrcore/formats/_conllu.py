"""CoNLL-U, whose DEPS column holds enhanced Universal Dependencies.

What a word graph has no place for is kept in its words' notes, and written back while the tokens are unchanged.
"""

from __future__ import annotations

import heapq
import re
from collections.abc import Iterator, Mapping
from dataclasses import replace
from itertools import compress

from amrcore.english import tokenize
from amrcore.errors import InputError
from amrcore.formats._conllu_comments import note_of_comments, read_metadata, value_of, write_comments
from amrcore.formats._limits import checked_sentence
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
LAYOUT_NOTES = _COMMENTS, _WITHOUT_DEPS = f"{NOTE}-comments", f"{NOTE}-basic"
"""Notes on the first word that only say how the file was written: its comments, and the words with an empty DEPS."""

_UNATTACHED = "Unattached=Yes"
_ID, _FORM, _LEMMA, _UPOS, _XPOS, _FEATS, _HEAD, _DEPREL, _DEPS, _MISC = range(10)
_NOTED = (_ID, _UPOS, _FEATS, _HEAD, _DEPREL, _MISC)
_RANGE, _EMPTY_NODE = re.compile(r"\d{1,6}-(\d{1,6})"), re.compile(r"\d{1,6}\.\d{1,6}")
_DEPENDENCY = re.compile(r"([0-9]{1,6})(\.[0-9]{1,6})?:(.+)")


def read_records(text: Text, source: str | None) -> Iterator[Record | InputError]:
    """Read each sentence's enhanced graph, with the basic arc of each word that has no other."""
    return read_tables(text, source, read_metadata, _read_graph)


def write_graph(graph: WordGraph, metadata: Mapping[str, str], position: int) -> str:
    """Write one sentence. Without an id, it is named by its position."""
    noted = [dict(word.notes).get(NOTE, "").split(" ", len(_NOTED) - 1) for word in graph.words]
    is_as_read = all(len(cells) == len(_NOTED) and cells[0] == str(token) for token, cells in enumerate(noted, 1))
    columns = noted if is_as_read else _fresh_columns(graph, noted)
    layout = dict(graph.words[0].notes) if is_as_read else {}
    lines = [f"{line}\n" for line in write_comments(graph, metadata, str(position), layout.get(_COMMENTS))]
    incoming: list[list[str]] = [["0:root"] if token in graph.tops else [] for token in range(len(graph.words))]
    for arc in graph.arcs:
        incoming[arc.target].append(f"{arc.source + 1}:{written_label(arc.label)}")
    blank = _still_basic(columns, incoming, layout.get(_WITHOUT_DEPS, "").split())
    cells_of_deps = ["_" if str(number) in blank else "|".join(deps) or "_" for number, deps in enumerate(incoming, 1)]
    if _looks_complete(lines, cells_of_deps):
        blank = set()
    for form, word, cells, deps in zip(graph.sentence.words, graph.words, columns, incoming, strict=True):
        number, upos, feats, head, relation, misc = cells
        notes = word.notes if is_as_read else ()
        deps += [value for name, value in notes if name == _FROM_EMPTY and _DEPENDENCY.fullmatch(value)]
        deps.sort(key=lambda dependency: float(dependency.partition(":")[0]))
        if not deps and head != "_":
            misc = _UNATTACHED if misc == "_" else f"{misc}|{_UNATTACHED}"
        written = "" if number in blank else "|".join(deps)
        lines += [write_row(*value.split("\t")) for name, value in notes if name == _BEFORE]
        lines.append(write_row(number, form, word.lemma, upos, word.tag, feats, head, relation, written, misc))
        lines += [write_row(*value.split("\t")) for name, value in notes if name == _AFTER]
    return "".join(lines) + "\n"


def _still_basic(columns: list[list[str]], incoming: list[list[str]], numbers: list[str]) -> set[str]:
    """The words that were read without DEPS, unless one has been corrected: then every word gets them."""
    blank = set(numbers)
    for (number, _, _, head, relation, _), deps in zip(columns, incoming, strict=True):
        if number in blank and deps != ["0:root" if head == "0" else f"{head}:{relation}"]:
            return set()
    return blank


def _looks_complete(comments: list[str], deps: list[str]) -> bool:
    """Tell whether a sentence is as version 0.1.0 wrote a whole graph, where an empty DEPS is a deleted arc."""
    has_top = any("0:root" in cell.split("|") for cell in deps)
    return has_top and 2 * deps.count("_") <= len(deps) and "".join(comments[-1:]).startswith("# text = ")


def _takes_basic_arc(comments: list[str], rows: list[list[str]]) -> list[bool]:
    """Tell of each word whether HEAD and DEPREL stand for its empty DEPS."""
    if _looks_complete(comments, [cells[_DEPS] for cells in rows]):
        return [False] * len(rows)
    takes = [cells[_DEPS] == "_" != cells[_HEAD] and not cells[_MISC].endswith(_UNATTACHED) for cells in rows]
    # Version 0.1.0 completed a parse's tree with such arcs, and did not mark them.
    fillers = (cells[_UPOS] == "_" and cells[_DEPREL] in ("dep", "root") for cells in compress(rows, takes))
    return [False] * len(rows) if any(cells[_DEPS] != "_" for cells in rows) and all(fillers) else takes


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
    is_basic = _takes_basic_arc(table.comment_lines, [cells for _, cells in rows])
    words, arcs, tops = [], [], []
    for token, (line, cells) in enumerate(rows):
        if cells[_MISC].endswith(_UNATTACHED):
            cells[_MISC] = cells[_MISC].removesuffix(_UNATTACHED).removesuffix("|") or "_"
        own = [(NOTE, " ".join(cells[column] for column in _NOTED)), *notes.get(token, ())]
        for dependency in (f"{cells[_HEAD]}:{cells[_DEPREL]}" if is_basic[token] else cells[_DEPS]).split("|"):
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
    text = checked_sentence(value_of(table, "text") or _spelt_text(table))
    sentence = tokenize(text, [cells[_FORM] for _, cells in rows])
    framework = value_of(table, "framework") or ("eud" if arcs or tops else "")
    graph = WordGraph(sentence, tuple(words), tuple(arcs), tuple(tops), framework)
    numbers = " ".join(cells[_ID] for _, cells in compress(rows, is_basic))
    layout = [note for note in ((_COMMENTS, note_of_comments(table, graph)), (_WITHOUT_DEPS, numbers)) if note[1]]
    return replace(graph, words=(replace(words[0], notes=(*words[0].notes, *layout)), *words[1:]))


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
