"""The XML of multi-sentence AMR: chains, implicit roles and bridging, over graphs by id."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from itertools import count
from xml.etree import ElementTree
from xml.etree.ElementTree import Element, SubElement
from xml.parsers import expat

from amrcore.document import (
    COREFERENCE,
    IDENTITY,
    IMPLICIT,
    Document,
    Link,
    NodeRef,
    chain_links,
    empty_record,
    identity_relation,
)
from amrcore.errors import InputError
from amrcore.formats._streaming import Text, head, pieces
from amrcore.record import Record

_BRIDGES = {":subset-of": ("setmember", "superset", "member"), ":part-of": ("partwhole", "whole", "part")}
_ABOUT_DOCUMENT = ("annotator", "end", "site", "sourcetype", "start", "threadid")
_ABOUT_SENTENCE = ("post", "speaker", "su")
_UNKNOWN = ("", "unk")
_LINE = " line"  # no attribute of a file can have this name
_NOT_XML = re.compile("[\0-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def is_msamr(text: Text) -> bool:
    """Tell whether text starts as this XML does."""
    start = head(text)
    return start.lstrip().startswith("<") and "<sentences" in start and re.search(r"<amr\s", start) is not None


def read_document(text: Text, records: Iterable[Record], source: str | None) -> Document:
    """Read the links among ``records``. A sentence that is not among them stays empty, and is a fault."""
    original = "".join(pieces(text))
    root = _parse(original, source)
    reader = _Reader(root, {record.id: record for record in records if record.id}, source)
    links = list(reader.links())
    about = next(root.iter("sentences"), root).attrib
    metadata = {
        key: about[name] for key, name in [("id", "docid"), *((k, k) for k in _ABOUT_DOCUMENT)] if about.get(name)
    }
    return Document(tuple(reader.records), tuple(links), metadata, original, tuple(reader.faults))


def _parse(text: str, source: str | None) -> Element:
    """Parse with line numbers. No DTD is fetched, and no entity is expanded."""
    builder, parser = ElementTree.TreeBuilder(), expat.ParserCreate()

    def refuse_entity(*_: object) -> None:
        message = "The XML declares an entity: write its text in its place"
        raise InputError(message, source=source, line=parser.CurrentLineNumber)

    parser.StartElementHandler = lambda tag, given: builder.start(tag, {**given, _LINE: str(parser.CurrentLineNumber)})
    parser.EndElementHandler = builder.end
    parser.EntityDeclHandler = refuse_entity
    content = text.lstrip()
    try:
        parser.Parse(_NOT_XML.sub(" ", content), True)
    except expat.ExpatError as error:
        line = error.lineno + text.count("\n", 0, len(text) - len(content))
        raise InputError(f"The XML is faulty: {expat.ErrorString(error.code)}", source=source, line=line) from error
    return builder.close()


class _Reader:
    def __init__(self, root: Element, by_id: Mapping[str, Record], source: str | None) -> None:
        self._root, self._source = root, source
        self.faults: list[InputError] = []
        entries = list(root.iter("amr"))
        if not any(entry.get("id") in by_id for entry in entries):
            first = next((entry.get("id") for entry in entries), None)
            message = f"This XML holds only links: give it with the file of graphs that has {first}"
            raise InputError(message, source=source, line=1)
        if all(entry.get("order", "").isdecimal() for entry in entries):
            entries.sort(key=lambda entry: float(entry.attrib["order"]))
        self._indexes = {entry.get("id"): index for index, entry in enumerate(entries)}
        self.records = [self._record(entry, by_id) for entry in entries]
        self._document = Document(tuple(self.records))

    def _record(self, entry: Element, by_id: Mapping[str, Record]) -> Record:
        name = entry.get("id", "")
        if name not in by_id:
            self._fault(entry, f"No graph has the id {name}")
        record = by_id.get(name) or empty_record(None, {"id": name})
        said = {key: entry.attrib[key] for key in _ABOUT_SENTENCE if entry.get(key, "") not in _UNKNOWN}
        return replace(record, metadata={**record.metadata, **said})

    def links(self) -> Iterator[Link]:
        firsts: dict[str, NodeRef | str] = {}
        for number, chain in enumerate(self._root.iter("identchain")):
            members = [node for mention in chain.iter("mention") if (node := self._node(mention, ""))]
            yield from chain_links(members, identity_relation(self._document[node].label for node in members))
            name = chain.get("relationid", "")
            firsts[name] = min(members) if members else name if re.fullmatch(r"[\w-]+", name) else f"rel-{number}"
            for role in chain.iter("implicitrole"):
                if not re.fullmatch(r":?\w[\w-]*", argument := role.get("argument", "")):
                    self._fault(role, 'An implicit role needs an argument, such as argument="ARG0"')
                elif parent := self._node(role, "parent"):
                    yield Link(parent, ":" + argument.lstrip(":"), firsts[name], IMPLICIT)
        for relation, (tag, whole_tag, part_tag) in _BRIDGES.items():
            for bridge in self._root.iter(tag):
                wholes, parts = (list(self._chains(bridge.iter(side), firsts)) for side in (whole_tag, part_tag))
                yield from (Link(whole, relation, part) for whole in wholes for part in parts)

    def _chains(self, entries: Iterable[Element], firsts: Mapping[str, NodeRef | str]) -> Iterator[NodeRef | str]:
        for entry in entries:
            if (name := entry.get("id", "")) in firsts:
                yield firsts[name]
            else:
                self._fault(entry, f"No chain has the relationid {name}")

    def _node(self, entry: Element, prefix: str) -> NodeRef | None:
        name, concept = entry.get("id", ""), entry.get(f"{prefix}concept")
        node = NodeRef(self._indexes.get(name, -1), entry.get(f"{prefix}variable", ""))
        if node not in self._document:
            self._fault(entry, f"The graph {name} has no variable {node.node}")
            return None
        if concept and concept != (label := self._document[node].label):
            self._fault(entry, f"In the graph {name}, {node.node} is {label} and not {concept}: check the link")
        return node

    def _fault(self, entry: Element, message: str) -> None:
        self.faults.append(InputError(message, source=self._source, line=int(entry.attrib[_LINE])))


def with_ids(document: Document) -> Document:
    """Give each record an id of its own, since the XML names graphs by id."""
    ids = [record.id for record in document.records]
    if all(ids) and len(set(ids)) == len(ids):
        return document
    name = "_".join((document.id or "document").split())
    records = [
        replace(record, metadata={**record.metadata, "id": f"{name}.{number}"})
        for number, record in enumerate(document.records, 1)
    ]
    return replace(document, records=tuple(records))


def write_document(document: Document) -> tuple[str, list[tuple[int, str]]]:
    """Give the XML, and what it could not hold: a message with the index of its record."""
    if _is_as_read(document):
        return document.original, []
    document, root = with_ids(document), Element("document")
    about = {key: document.metadata.get(key, "") for key in _ABOUT_DOCUMENT}
    sentences = SubElement(root, "sentences", dict(sorted({**about, "docid": document.id or ""}.items())))
    for number, record in enumerate(document.records, 1):
        said = {"speaker": "unk"} | {key: record.metadata[key] for key in _ABOUT_SENTENCE if key in record.metadata}
        SubElement(sentences, "amr", {"id": str(record.id), "order": str(number), **dict(sorted(said.items()))})
    unwritten = _add_relations(SubElement(root, "relations"), document)
    ElementTree.indent(root)
    text = _NOT_XML.sub(" ", ElementTree.tostring(root, encoding="unicode"))
    losses = [(index, "its temporal and modal links are not kept") for index in sorted(unwritten)]
    return f'<?xml version="1.0" encoding="UTF-8"?>\n{text}\n', losses


def _is_as_read(document: Document) -> bool:
    try:
        if not is_msamr(document.original):
            return False
        old = read_document(document.original, document.records, None)
    except InputError:
        return False
    # A fault that is new says that a concept has changed under its mention.
    same = (old.records, set(old.links), old.metadata) == (document.records, set(document.links), document.metadata)
    return same and len(old.faults) <= len(document.faults)


def _add_relations(relations: Element, document: Document) -> set[int]:
    """Write the links, and give the indexes of the records with links that have no place here."""
    identity, singletons, bridging = (SubElement(relations, tag) for tag in ("identity", "singletons", "bridging"))
    chain_of: dict[NodeRef | str, Element] = {}
    chains: list[Element] = []
    constants = {end for link in document.links for end in (link.source, link.target) if isinstance(end, str)}
    ids = (name for number in count() if (name := f"rel-{number}") not in constants)

    def described(node: NodeRef, prefix: str) -> dict[str, str]:
        name = str(document.records[node.sentence].id)
        return {f"{prefix}concept": document[node].label, "id": name, f"{prefix}variable": node.node}

    def chain(*members: NodeRef | str) -> Element:
        if members[0] not in chain_of:
            chains.append(Element("identchain", relationid=members[0] if isinstance(members[0], str) else next(ids)))
            chains[-1].extend([Element("mention", described(m, "")) for m in members if isinstance(m, NodeRef)])
            chain_of.update(dict.fromkeys(members, chains[-1]))
        return chain_of[members[0]]

    for members in document.chains:
        chain(*members)
    unwritten, bridges = set(), []
    for link in document.links:
        if link.group == IMPLICIT and isinstance(link.source, NodeRef):
            role = {"argument": link.relation[1:], **described(link.source, "parent")}
            SubElement(chain(link.target), "implicitrole", role)
        elif link.group == COREFERENCE and link.relation in _BRIDGES:
            bridges.append((_BRIDGES[link.relation], chain(link.source), chain(link.target)))
        elif link.nodes and not (link.group == COREFERENCE and link.relation in IDENTITY):
            unwritten.add(max(link.nodes).sentence)
    for element in chains:
        (identity if len(element) > 1 else singletons).append(element)
    for (tag, *end_tags), *ends in bridges:
        bridge = SubElement(bridging, tag, relationid=next(ids))
        for end_tag, end in zip(end_tags, ends, strict=True):
            SubElement(bridge, end_tag, id=end.attrib["relationid"])
    return unwritten
