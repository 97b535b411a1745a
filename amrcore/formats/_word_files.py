"""Files of word graphs: telling their formats, writing any record in one, and what is lost by that."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from dataclasses import replace

from amrcore.english import tokenize
from amrcore.errors import InputError
from amrcore.formats import _conllu, _sdp
from amrcore.formats._streaming import Text, head
from amrcore.graph_kind import GraphKind
from amrcore.record import Record
from amrcore.word_graph import Word, WordGraph, from_record, place_nodes

WORD_GRAPH_FORMATS = ("sdp", "sdp2014", "conllu")
"""The names that `write` takes besides `FORMATS`. Word graphs can be written in those too, and ``mrp`` suits them."""

_Reader = Callable[[Text, str | None], Iterator[Record | InputError]]
_OTHER_START = re.compile(r'(?m)^[ \t]*(?:#+[ \t]*::\w|\(\s*\w+\s*/|\{")')
_SAMPLE = 50_000


def table_reader(text: Text) -> _Reader | None:
    """The reader for a text that starts as SDP or CoNLL-U does."""
    start = head(text)
    other = _OTHER_START.search(start, 0, _SAMPLE)
    for module in (_sdp, _conllu):
        if module.START.search(start, 0, other.start() if other else _SAMPLE):
            reader: _Reader = module.read_records
            return reader
    return None


def write_table(record: Record, format: str, position: int) -> str:
    """Write one sentence. One with no tokens gets the word ``_``, so that it keeps its place in the file."""
    graph = from_record(record)
    if not graph.words:
        graph = WordGraph(tokenize("_"), (Word("_"),))
    if format == "conllu":
        return _conllu.write_graph(graph, record.metadata, position)
    # The tasks' tools expect eight digits, so a sentence that is only numbered gets those.
    identifier = f"2{position:07}" if record.id in (None, "", str(position)) else record.id
    return _sdp.write_graph(graph, str(identifier), frames=format == "sdp")


def describe_word_losses(record: Record, read_back: Record | InputError, position: int) -> Iterator[str]:
    """Yield a message for each kind of difference."""
    if isinstance(read_back, InputError):
        yield f"it will not load again: {read_back.message}"
        return
    old, new, places = from_record(record), from_record(read_back), place_nodes(record)
    if record.kind is GraphKind.AMR:
        yield "an AMR keeps only one concept for each aligned word, and the edges between different words"
    elif len(set(places.values())) < sum(not node.constant for node in record.graph.nodes) - 1:
        yield "its nodes without a word of their own are left out"
    if old.sentence.words != new.sentence.words:
        yield "its tokens are not kept exactly"
    else:
        if old.sentence.text != new.sentence.text:
            yield "its sentence's white space is not kept"
        if old.arcs != new.arcs:
            yield "some of its arcs are changed or left out"
        yield from _lost_facts(old, new)
    metadata = {key: value for key, value in record.metadata.items() if (key, value) != ("id", str(position))}
    if any(read_back.metadata.get(key) != value for key, value in metadata.items()):
        yield "some of its metadata is not kept"


def _lost_facts(old: WordGraph, new: WordGraph) -> Iterator[str]:
    pairs = list(zip(old.words, new.words, strict=True))
    if any(before.frame != after.frame for before, after in pairs):
        yield "its frames are not kept"
    if any(replace(before, frame="", notes=()) != replace(after, frame="", notes=()) for before, after in pairs):
        yield "some of its lemmas and tags are not kept"
    lost = (name for before, after in pairs for name, _ in set(before.notes) - set(after.notes))
    if any(name not in _conllu.LAYOUT_NOTES for name in lost):
        yield "its words' other columns or properties are not kept"
