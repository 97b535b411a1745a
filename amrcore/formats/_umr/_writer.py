"""Writes a document as UMR. Each block that says the same as in the document's original is copied from there."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterator, Mapping, Sequence
from difflib import SequenceMatcher
from itertools import count

from amrcore.alignment import CONCEPT, Alignment
from amrcore.document import Document, NodeRef, is_empty, is_tier_key, read_tiers
from amrcore.formats._metadata import RESERVED_KEYS
from amrcore.formats._printing import write_graph
from amrcore.formats._text import normalize_lines
from amrcore.formats._umr._header import Header, metadata_line, word_lines
from amrcore.formats._umr._implicit import with_implicit_nodes
from amrcore.formats._umr._reader import read_sentences
from amrcore.formats._umr._relations import Triple, read_triples, relation_lines
from amrcore.formats._umr._sections import ALIGNMENT, GRAPH, HEADER, RELATIONS, TITLES, is_umr
from amrcore.formats._umr._sentence import UmrSentence, aligned_tokens, alignment_lines
from amrcore.formats._variables import rename_variables
from amrcore.record import Record

_RULER = "#" * 80
_SUFFIX = re.compile(r"(?:s\d+\.?)?([^\W\d_A-Z]\d*)")


def write_document(document: Document) -> tuple[str, list[tuple[int, str]]]:
    """Give the text, and what it could not hold: a message with the index of its record."""
    losses = [(index, message) for index, record in enumerate(document.records) for message in _losses(record)]
    document, changed = with_implicit_nodes(document)
    losses += [(index, "its implicit roles become nodes of its graph, as UMR has them") for index in changed]

    original = normalize_lines(document.original)
    old = list(read_sentences(original)) if is_umr(original) else []
    partners = _partners(document.records, old)
    # Variables hold their sentence's number, so they are kept only while no sentence has come, gone or moved.
    is_in_place = len(old) == len(partners) and all(one is other for one, other in zip(old, partners, strict=True))
    kept = partners if is_in_place else [None] * len(partners)
    numbers = [(sentence and sentence.header.number) or number for number, sentence in enumerate(kept, 1)]
    taken = {node.id for sentence in kept if sentence for node in sentence.record.graph.nodes}
    names = [_variables(*row, taken) for row in zip(document.records, numbers, kept, strict=True)]
    triples = _placed_triples(document, names, kept)

    sections = []
    for index, (record, partner) in enumerate(zip(document.records, partners, strict=True)):
        about_document = _document_metadata(document, old) if index == 0 else {}
        blocks = {
            HEADER: _header(record, numbers[index], about_document, partner, is_in_place),
            **_graph_blocks(record, names[index], partner),
            RELATIONS: _relations(numbers[index], triples[index], kept[index]),
        }
        sections.append(_section(blocks, partner))
    return joined(sections), losses


def joined(parts: Sequence[str]) -> str:
    """Join parts of a file, of which any may have ended a file without a line feed."""
    return "".join(part if part.endswith("\n") else part + "\n\n" for part in parts[:-1] if part) + "".join(parts[-1:])


def _losses(record: Record) -> Iterator[str]:
    if any(alignment.kind != CONCEPT for alignment in record.alignments):
        yield "its edge and re-entrancy alignments are not kept"
    if any(_is_of_constants(span, record) for span in record.concept_spans):
        yield "the alignments of its constants are not kept"
    if record.sentence and any(len(word.split()) != 1 for word in record.sentence.words):
        yield "a space inside one of its tokens becomes _"


def _is_of_constants(span: Alignment, record: Record) -> bool:
    return all(record.graph[node].constant for node in span.nodes)


def _partners(records: Sequence[Record], old: Sequence[UmrSentence]) -> list[UmrSentence | None]:
    """Find each record's sentence in the original, by its words, or by its place among those that have theirs."""
    before, after = ([r.sentence and r.sentence.words for r in side] for side in ([s.record for s in old], records))
    partners: list[UmrSentence | None] = [None] * len(records)
    if len(before) == len(after) and (before == after or sorted(map(str, before)) != sorted(map(str, after))):
        return list(old)
    for _, old_start, old_end, start, end in SequenceMatcher(None, before, after, autojunk=False).get_opcodes():
        if old_end - old_start == end - start:
            partners[start:end] = old[old_start:old_end]
    return partners


def _variables(record: Record, number: int, old: UmrSentence | None, taken: set[str]) -> dict[str, str]:
    """Give each node a variable such as ``s3p2``, as near to its own as can be, and add them to ``taken``."""
    prefix, concepts = f"s{number}", [node for node in record.graph.nodes if not node.constant]
    known = old.record.graph if old and not is_empty(old.record) else ()
    names = {node.id: node.id for node in concepts if node.id in known}
    taken.add(f"{prefix}s0")
    for node in sorted(concepts, key=lambda node: not re.match(rf"{prefix}\D", node.id)):
        if node.id not in names and (own := _SUFFIX.fullmatch(node.id)) and prefix + own[1] not in taken:
            names[node.id] = prefix + own[1]
            taken.add(names[node.id])
    for node in concepts:
        if node.id not in names:
            stem = prefix + (node.label[0].lower() if re.match("[A-Za-z]", node.label) else "x")
            names[node.id] = next(name for n in count(1) if (name := f"{stem}{n if n > 1 else ''}") not in taken)
            taken.add(names[node.id])
    return names


def _old_triples(sentence: UmrSentence | None) -> list[Triple]:
    block = sentence.section.get(RELATIONS) if sentence else None
    return [triple for _, triple in read_triples(block, [])] if block else []


def _placed_triples(
    document: Document, names: Sequence[Mapping[str, str]], old: Sequence[UmrSentence | None]
) -> list[list[Triple]]:
    """Put each link where it was, or else under the later of its sentences."""

    def spelt(end: NodeRef | str) -> str:
        return end if isinstance(end, str) else names[end.sentence][end.node]

    links = {Triple(spelt(link.source), link.relation, spelt(link.target), link.group): link for link in document.links}
    placed = [[triple for triple in _old_triples(sentence) if triple in links] for sentence in old]
    stayed = {triple for triples in placed for triple in triples}
    new = {triple: link for triple, link in links.items() if triple not in stayed}
    for triple, link in new.items():
        if link.nodes:
            placed[max(link.nodes).sentence].append(triple)
    for triple, link in reversed(new.items()):
        if not link.nodes:  # (root :modal author) goes wherever the author is
            users = [triples for triples in placed if any(other.source == triple.target for other in triples)]
            for triples in users or placed[:1]:
                triples.insert(0, triple)
    return placed


def _document_metadata(document: Document, old: Sequence[UmrSentence]) -> dict[str, str]:
    """A file that did not name its document goes on being named by its file name."""
    is_named = not old or "id" in old[0].header.document_metadata
    return {key: value for key, value in document.metadata.items() if is_named or key != "id"}


def _header(
    record: Record, number: int, about_document: Mapping[str, str], partner: UmrSentence | None, is_in_place: bool
) -> list[str] | None:
    """Give the new lines, or None where the old block stands. So do the other blocks' functions."""
    old = partner.header if partner else Header()
    metadata = {key: value for key, value in record.metadata.items() if not (is_tier_key(key) or key in RESERVED_KEYS)}
    tiers = read_tiers(record.metadata, len(record.sentence.tokens) if record.sentence else 0)
    same_metadata = partner and (old.metadata, old.document_metadata) == (metadata, about_document)
    same_words = partner and (old.sentence, old.tiers) == (record.sentence, tiers)
    if same_metadata and same_words and (is_in_place or old.number == number):
        return None
    by_person = all(span.by_person or _is_of_constants(span, record) for span in record.concept_spans)
    return [
        *old.preamble,
        _RULER,
        *(old.metadata_lines if same_metadata else [metadata_line(metadata, about_document, by_person=by_person)]),
        f"# :: snt{number}",
        *old.other_lines,
        *(old.word_lines if same_words and old.word_lines else word_lines(record.sentence, tiers)),
    ]


def _graph_blocks(record: Record, names: Mapping[str, str], old: UmrSentence | None) -> dict[str, list[str] | None]:
    if is_empty(record):
        was_empty = old is not None and is_empty(old.record)
        return {GRAPH: None if was_empty else [], ALIGNMENT: None if was_empty else []}
    graph = write_graph(rename_variables(record.graph, names))
    tokens_of = {names[variable]: tokens for variable, tokens in aligned_tokens(record).items()}
    return {
        GRAPH: None if old and write_graph(old.record.graph) == graph else graph.split("\n"),
        ALIGNMENT: None if old and aligned_tokens(old.record) == tokens_of else alignment_lines(tokens_of),
    }


def _relations(number: int, triples: Sequence[Triple], old: UmrSentence | None) -> list[str] | None:
    if old and _old_triples(old) == triples:
        return None
    return relation_lines(number, triples) if triples else []


def _section(blocks: Mapping[str, list[str] | None], partner: UmrSentence | None) -> str:
    old = partner.section if partner else {}
    if all(lines is None for lines in blocks.values()):
        return "".join(block.text for block in old.values())
    parts = []
    for kind, lines in blocks.items():
        if lines is None and kind in old:
            parts.append(old[kind].text)
            continue
        above = [] if kind == HEADER else [TITLES[kind], *(old[kind].comments if kind in old else ())]
        text = "\n".join([*above, *(lines or ())]) + ("\n\n\n" if kind == RELATIONS else "\n\n")
        parts.append(text if partner else unicodedata.normalize("NFC", text))
    return joined(parts)
