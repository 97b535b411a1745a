"""Reads a UMR file, as records or as documents."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from pathlib import PurePath

from amrcore.document import Document, Link, NodeRef, is_empty
from amrcore.errors import InputError
from amrcore.formats._streaming import Text
from amrcore.formats._umr._relations import read_triples
from amrcore.formats._umr._sections import GRAPH, RELATIONS, split_sections
from amrcore.formats._umr._sentence import UmrSentence, name_of, read_sentence
from amrcore.record import Record

_VARIABLE = re.compile(r"s\d+\w*")


def read_sentences(text: Text, source: str | None = None) -> Iterator[UmrSentence]:
    """Yield every sentence, as it comes."""
    return (read_sentence(section, source) for section in split_sections(text))


def read_records(text: Text, source: str | None) -> Iterator[Record | InputError]:
    """Yield a record for each sentence, or an error where its graph is faulty or missing."""
    for sentence in read_sentences(text, source):
        record, fault = sentence.record, sentence.graph_fault
        if fault is not None:
            fault.salvaged = None if is_empty(record) else record
            yield fault
        elif GRAPH in sentence.section and any(sentence.section[GRAPH].content()):
            yield record
        else:
            message = "The record has no graph: parse its sentence to get one"
            yield InputError(message, source=source, line=record.line, record=name_of(sentence.header))


def read_documents(text: Text, source: str | None) -> Iterator[Document]:
    """Yield the file's document. Where files were joined, each ``snt1`` starts another."""
    sentences: list[UmrSentence] = []
    count = 0
    for sentence in read_sentences(text, source):
        if sentences and (sentence.header.number == 1 or "id" in sentence.header.document_metadata):
            count += 1
            yield _document(sentences, source, count)
            sentences = []
        sentences.append(sentence)
    if sentences:
        yield _document(sentences, source, count + 1)


def _document(sentences: Sequence[UmrSentence], source: str | None, count: int) -> Document:
    declared: dict[str, list[int]] = {}
    for index, sentence in enumerate(sentences):
        for node in sentence.record.graph.nodes:
            if not node.constant and not is_empty(sentence.record):
                declared.setdefault(node.id, []).append(index)
    links, faults = [], []
    for index, sentence in enumerate(sentences):
        found: list[InputError] = []
        block = sentence.section.get(RELATIONS)
        for line, triple in read_triples(block, found) if block else ():
            ends = [_end(name, declared.get(name, []), index) for name in (triple.source, triple.target)]
            links.append(Link(ends[0], triple.relation, ends[1], triple.group))
            undefined = [end for end in ends if isinstance(end, str) and _VARIABLE.fullmatch(end)]
            found += [InputError(f"The relation names {name}, which no graph has", line=line) for name in undefined]
        for fault in found:
            fault.source, fault.record = source, name_of(sentence.header)
        faults += [*sentence.faults, *found]
    named = {"id": PurePath(source).stem + (f"-{count}" if count > 1 else "")} if source else {}
    return Document(
        tuple(sentence.record for sentence in sentences),
        tuple(links),
        named | sentences[0].header.document_metadata,
        "".join(block.text for sentence in sentences for block in sentence.section.values()),
        tuple(sorted(faults, key=lambda fault: fault.line or 0)),
    )


def _end(name: str, declared_in: Sequence[int], written_in: int) -> NodeRef | str:
    """Of several sentences that declare a variable, the nearest is meant, and an earlier one before a later."""
    if not declared_in:
        return name
    return NodeRef(min(declared_in, key=lambda index: (index > written_in, abs(index - written_in))), name)
