"""The columns of SemEval's semantic dependency tasks. 2015 adds a first line and a column of frames to 2014."""

from __future__ import annotations

import re
from collections.abc import Iterator

from amrcore.english import tokenize
from amrcore.errors import InputError
from amrcore.formats._limits import checked_sentence
from amrcore.formats._metadata import one_line
from amrcore.formats._streaming import Text, head
from amrcore.formats._tables import Table, check_number, checked_label, read_tables, write_row, written_label
from amrcore.record import Record
from amrcore.word_graph import Arc, Word, WordGraph

HEADER = "#SDP 2015\n"
START = re.compile(r"(?m)^ *(?:#SDP 201[45]\s*$|#\d{8}\s*\n1\t|1(?:[\t ]+[^\t\n ]+){3}[\t ]+[+-][\t ]+[+-](?!\S))")

_VERSION = re.compile(r"SDP (201[45])")
_TOP, _PREDICATE, _FRAME = 4, 5, 6
# The format does not name its framework, but each has labels that the others lack.
_TELLING_LABELS = {
    "dm": r"BV|ARG1",
    "psd": r"(?:ACT|PAT)(?:-arg)?|RSTR",
    "pas": r"[a-z]+_ARG1",
    "eud": r"nsubj|det|punct|case",
}


def read_records(text: Text, source: str | None) -> Iterator[Record | InputError]:
    """Read either year's format, or the four columns of words that the tasks gave as input."""
    sample = head(text)[:100_000]
    counts = {
        name: len(re.findall(rf"(?m)^\d+(?:[\t ]+\S+){{5,}}?[\t ]+(?:{labels})(?!\S)", sample))
        for name, labels in _TELLING_LABELS.items()
    }
    is_amr = re.search(r"\tARG0\s", sample)
    framework = max(counts, key=counts.__getitem__) if any(counts.values()) and not is_amr else ""
    has_frames = re.search(r"(?m)^ *#SDP 2015", sample) is not None
    return read_tables(text, source, _read_metadata, lambda table: _read_graph(table, framework, has_frames))


def write_graph(graph: WordGraph, identifier: str, *, frames: bool) -> str:
    """Write one sentence. Of several arcs from one word to another, only the first fits."""
    labels = {(arc.source, arc.target): written_label(arc.label) for arc in reversed(graph.arcs)}
    predicates = sorted({arc.source for arc in graph.arcs})
    rows = [
        write_row(
            str(token + 1),
            form,
            word.lemma,
            word.tag,
            "+" if token in graph.tops else "-",
            "+" if token in predicates else "-",
            *([word.frame] if frames else []),
            *(labels.get((predicate, token), "") for predicate in predicates),
        )
        for token, (form, word) in enumerate(zip(graph.sentence.words, graph.words, strict=True))
    ]
    return f"#{one_line(identifier)}\n{''.join(rows)}\n"


def _read_metadata(table: Table) -> dict[str, str]:
    names = [comment for comment in table.comments if comment and not _VERSION.fullmatch(comment)]
    return {"id": next((name for name in reversed(names) if name.isdecimal()), names[-1])} if names else {}


def _read_graph(table: Table, framework: str, has_frames: bool) -> WordGraph:
    rows = table.rows
    if all(len(cells) == _TOP for _, cells in rows):
        rows = [(line, [*cells, "-", "-", "_"]) for line, cells in rows]
    for token, (line, cells) in enumerate(rows):
        check_number(cells[0], token + 1, line)
        if len(cells) <= _PREDICATE or not {cells[_TOP], cells[_PREDICATE]} <= {"+", "-"}:
            raise InputError("A word needs its number, form, lemma and tag, then + or - for top and pred", line=line)
    predicates = [token for token, (_, cells) in enumerate(rows) if cells[_PREDICATE] == "+"]
    has_frames = has_frames or len(rows[0][1]) > _FRAME + len(predicates)
    first = _FRAME + has_frames
    words, arcs = [], []
    for token, (line, cells) in enumerate(rows):
        if len(cells) != first + len(predicates):
            raise InputError(
                f"The line has {len(cells)} columns, but SDP {2014 + has_frames} needs {first + len(predicates)}: "
                f"{first}, and one for each of the sentence's {len(predicates)} predicates",
                line=line,
            )
        tag, frame = ("" if cell == "_" else cell for cell in (cells[3], cells[_FRAME] if has_frames else ""))
        words.append(Word(cells[2], tag, frame))
        labelled = zip(predicates, cells[first:], strict=True)
        arcs += [Arc(start, token, checked_label(label, line)) for start, label in labelled if label not in ("_", "")]
    forms = [cells[1] or "_" for _, cells in rows]
    tops = tuple(token for token, (_, cells) in enumerate(rows) if cells[_TOP] == "+")
    return WordGraph(tokenize(checked_sentence(" ".join(forms)), forms), tuple(words), tuple(arcs), tops, framework)
