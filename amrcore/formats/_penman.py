"""PENMAN with metadata: reads a record whatever the notation of its alignments, and writes one with nothing lost."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

from amrcore.alignment import CONCEPT, Alignment
from amrcore.english import tokenize
from amrcore.errors import InputError
from amrcore.formats import _exact, _ibm, _isi, _jamr
from amrcore.formats._blocks import Block
from amrcore.formats._json import expect, parse_json
from amrcore.formats._metadata import RESERVED_KEYS, comment, header, one_line, token_line
from amrcore.formats._node_lines import read_node_lines
from amrcore.formats._printing import write_graph
from amrcore.formats._salvage import salvage_graph
from amrcore.formats._sentence_fields import other_sentences, text_and_tokens
from amrcore.formats._spans import unbroken_spans
from amrcore.formats._syntax import MarkedGraph, read_marked_graph
from amrcore.record import Record
from amrcore.sentence import Sentence

_ABOUT_ALIGNMENTS = ("annotator", "date", "gold")


def read_record(block: Block, *, aligned_elsewhere: bool = False) -> Record:
    """Read one record. Where it lists no tokens, alignments count the words between spaces."""
    block.require_whole()
    if not block.lines:
        raise InputError("The record has no graph: parse its sentence to get one", line=block.line)
    marked = read_marked_graph("\n".join(block.lines), block.graph_line)
    alignments = _read_alignments(block, marked)
    sentence = read_sentence(block, split_at_spaces=aligned_elsewhere or bool(alignments))
    record = Record(marked.graph, sentence, tuple(alignments), read_metadata(block), line=block.line)
    for entry in block.all("amrweb")[-1:]:
        with entry.locating_errors():
            stored = _stored_details(block).get("alignments")
            if stored is not None:
                record = _with_exact_alignments(record, _exact.load_alignments(stored, record.graph))
    return record


def salvage_record(block: Block) -> Record | None:
    """Give what a record that `read_record` refused still has, without its alignments."""
    try:
        sentence, graph = read_sentence(block), salvage_graph("\n".join(block.lines))
    except InputError:
        return None
    return None if graph is None else Record(graph, sentence, (), read_metadata(block), line=block.line)


def read_sentence(block: Block, *, split_at_spaces: bool = False) -> Sentence | None:
    """Read the sentence from ``::snt``, ``::tok`` or both, or from what stands for them."""
    block.require_whole()
    text, tokens = text_and_tokens(block, is_aligned=split_at_spaces)
    for entry in block.all("amrweb")[-1:]:
        with entry.locating_errors():
            stored = _stored_details(block).get("sentence")
            exact = None if stored is None else _exact.load_sentence(stored)
        if exact is not None and (one_line(exact.text), token_line(exact).split()) == (text, tokens):
            return exact
    return _plain_sentence(text, tokens or (text.split() if split_at_spaces else []))


def read_metadata(block: Block) -> dict[str, str]:
    """Give the fields that a record has no place of its own for. A repeated key's values are joined."""
    alignment_lines = {entry.line for entry in block.all("alignments")} - {entry.line for entry in block.all("id")}
    values: dict[str, list[str]] = {}
    for entry in block.fields:
        if entry.key not in RESERVED_KEYS and not (entry.line in alignment_lines and entry.key in _ABOUT_ALIGNMENTS):
            earlier = values.setdefault(entry.key, [])
            if entry.value and earlier != [entry.value]:
                earlier.append(entry.value)
    return {key: " ".join(parts) for key, parts in values.items()} | other_sentences(block)


def write_record(record: Record) -> str:
    """Write a plain graph, its concept spans in JAMR's notation, and an ``::amrweb`` line if more must be said."""
    lines, sentence = header(record), record.sentence
    details: dict[str, Any] = {}
    if sentence is not None and _plain_sentence(one_line(sentence.text), token_line(sentence).split()) != sentence:
        details["sentence"] = _exact.dump_sentence(sentence)
    spans = unbroken_spans(record)
    gold = all(span.by_person for span in spans)
    if spans:
        lines += comment("alignments", _jamr.write_items(spans, record.graph) + (" ::gold" if gold else ""))
    if list(record.alignments) != [Alignment(span.tokens, span.nodes, by_person=gold) for span in spans]:
        details["alignments"] = _exact.dump_alignments(record.alignments)
    if details:
        lines += comment("amrweb", _exact.dump(details))
    return f"{lines}{write_graph(record.graph)}\n\n"


def _plain_sentence(text: str, tokens: list[str]) -> Sentence | None:
    return tokenize(text or " ".join(tokens), tokens or None) if text or tokens else None


def _stored_details(block: Block) -> dict[str, Any]:
    entry = block.all("amrweb")[-1]
    return expect(parse_json(entry.value, entry.line), dict, "The ::amrweb line")


def _read_alignments(block: Block, marked: MarkedGraph) -> list[Alignment]:
    """Inline marks come first: unlike addresses, they are still right after the graph has been edited."""
    lines = [entry for entry in block.all("alignments") if entry.value]
    last = lines[-1].value if lines else ""
    if marked.marks:
        has_isi_line = last and "|" not in last and "~" not in last
        is_ibm = not has_isi_line and all(_ibm.fits(mark) for mark in marked.marks)
        return _ibm.read_marks(marked.marks) if is_ibm else _isi.read_marks(marked.marks)
    if "|" in last:
        return _jamr.read_alignments(block, marked.graph)
    if lines:
        return (_ibm if "~" in last else _isi).read_alignments(lines[-1], marked.graph)
    return read_node_lines(block, marked.graph) if block.all("node") else []


def _with_exact_alignments(record: Record, exact: list[Alignment]) -> Record:
    """Use the ``::amrweb`` line's alignments, but where another tool has changed the usual ones, follow it."""
    restored = replace(record, alignments=tuple(exact))
    written = [(span.tokens, span.nodes) for span in unbroken_spans(restored)]
    if written == [(span.tokens, span.nodes) for span in record.alignments]:
        return restored
    unchanged = dict(zip(written, restored.concept_spans, strict=True))
    merged = [unchanged.get((found.tokens, found.nodes), found) for found in record.alignments]
    merged += [found for found in exact if found.kind != CONCEPT and found not in merged]
    return replace(record, alignments=tuple(merged))
