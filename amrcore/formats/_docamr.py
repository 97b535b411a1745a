"""IBM's DocAMR: a whole document as one graph, with its sentences under ``:snt1``, ``:snt2`` and on.

In a chain, named entities merge into one node, pronouns give way to a fuller node or to one pronoun,
and nodes that are still apart share a ``coref-entity``.
"""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping, Sequence
from itertools import chain as concatenate

from amrcore._text.word_lists import PERSONAL_PRONOUNS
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
from amrcore.english import tokenize
from amrcore.errors import InputError
from amrcore.formats._blocks import Block, split_blocks
from amrcore.formats._limits import checked_sentence
from amrcore.formats._metadata import comment, header, one_line, token_line
from amrcore.formats._penman import read_metadata
from amrcore.formats._printing import write_graph
from amrcore.formats._salvage import salvage_graph
from amrcore.formats._streaming import Text, head
from amrcore.formats._syntax import read_graph, read_marked_graph
from amrcore.graph import Graph, GraphBuilder
from amrcore.layout import Branch, layout
from amrcore.record import Record
from amrcore.sentence import Sentence

_BREAK = "<next_sent>"
_START = re.compile(r"(?m)^[ \t]*\(\s*\S+\s*/\s*document\s+:snt\d")
_SENTENCE_ROLE = re.compile(r":snt(\d+)")
_PREFIX = re.compile(r"s\d+\.(?=[a-z])")
_ENTITY, _COREF = "coref-entity", ":coref"
_BRIDGES = {":subset-of": ":subset", ":part-of": ":part"}
_MOST_NODES = 100_000


def is_docamr(text: Text) -> bool:
    """Tell whether text starts as a DocAMR file does."""
    return _START.search(head(text)) is not None


def read_documents(text: Text, source: str | None) -> Iterator[Document | InputError]:
    """Yield a document for each graph, or an error in its place."""
    for block in split_blocks(text):
        try:
            yield _read_document(block, source)
        except InputError as error:
            yield block.locate(error, source)


def _read_document(block: Block, source: str | None) -> Document:
    block.require_whole()
    text, faults = "\n".join(block.lines), []
    try:
        graph = read_marked_graph(text, block.graph_line, most_nodes=_MOST_NODES).graph
    except InputError as fault:
        if (salvaged := salvage_graph(text)) is None:
            raise
        graph, faults = salvaged, [block.locate(fault, source)]
    parts = _Parts(graph)
    texts, tokens = ([part.strip() for part in (block.get(key) or "").split(_BREAK)] for key in ("snt", "tok"))
    count = len(parts.graphs)
    if (any(tokens) or any(texts)) and count not in (len(tokens), len(texts)):
        message = f"The graph has {count} sentences and its text has {max(len(tokens), len(texts))}, so none is kept"
        faults.append(block.locate(InputError(message), source))
    texts, tokens = (side if len(side) == count else [""] * count for side in (texts, tokens))
    records = [
        Record(graph, _sentence(*words), line=block.line)
        for graph, *words in zip(parts.graphs, texts, tokens, strict=True)
    ]
    original = "".join(comment(entry.key, entry.value) for entry in block.fields) + text + "\n\n"
    return Document(tuple(records), tuple(parts.links()), read_metadata(block), original, tuple(faults))


def _sentence(text: str, tokens: str) -> Sentence | None:
    return tokenize(checked_sentence(text or tokens), tokens.split() or None) if text or tokens else None


class _Parts:
    """A document's graph, cut into sentences. One that uses another's node gets a copy of it, and a link."""

    def __init__(self, graph: Graph) -> None:
        self._graph, self._branches = graph, layout(graph)
        self._mentions: dict[str, list[NodeRef]] = {}
        self._shared: list[tuple[str, str, str]] = []
        self._concepts: dict[NodeRef, str] = {}
        tops = [
            (int(number[1]), branch)
            for branch in self._branches[graph.top]
            if (number := _SENTENCE_ROLE.fullmatch(branch.role)) and not graph[branch.child].constant
        ]
        if not tops or len(tops) != len(self._branches[graph.top]):
            raise InputError("A DocAMR graph has only its sentences under its top, as :snt1, :snt2 and so on")
        tops.sort(key=lambda numbered: numbered[0])
        self.graphs = [self._cut(index, branch) for index, (_, branch) in enumerate(tops)]

    def links(self) -> Iterator[Link]:
        entities: dict[str, list[NodeRef]] = {}
        for node, role, other in self._shared:
            if role == _COREF:
                entities.setdefault(other, list(self._mentions.get(other, ()))).extend(self._mentions.get(node, ()))
            elif node in self._mentions and other in self._mentions:
                yield Link(self._mentions[node][0], ":subset-of", self._mentions[other][0])
        for members in concatenate(self._mentions.values(), entities.values()):
            yield from chain_links(members, identity_relation(self._concepts[member] for member in members))

    def _below(self, branch: Branch) -> Iterator[Branch]:
        waiting = self._branches[branch.child][::-1] if branch.declares else []
        while waiting:
            yield (below := waiting.pop())
            waiting += self._branches[below.child][::-1] if below.declares else []

    def _cut(self, index: int, top: Branch) -> Graph:
        graph, branches = self._graph, list(self._below(top))
        own = {top.child, *(branch.child for branch in branches if branch.declares)}
        builder, variables = GraphBuilder(reserved=[_PREFIX.sub("", node) for node in own]), dict[str, str]()

        def variable(node: str) -> str:
            if node not in variables:
                short = _PREFIX.sub("", node)
                is_free = node in own and short not in variables.values()
                variables[node] = builder.add_concept(graph[node].label, short if is_free else None)
                self._mentions.setdefault(node, []).append(NodeRef(index, variables[node]))
                self._concepts[NodeRef(index, variables[node])] = graph[node].label
                if node not in own or (node == top.child and not top.declares):
                    _copy_name(graph, node, builder, variables[node])
            return variables[node]

        variable(top.child)
        for branch in branches:
            edge, ends = branch.edge, (graph[branch.parent].label, graph[branch.child].label)
            if edge.role == _COREF and (_ENTITY in ends or branch.child not in own):
                self._shared.append((edge.source, _COREF, edge.target))
            elif edge.role == ":subset" and branch.child not in own:
                self._shared.append((edge.source, edge.role, edge.target))
            elif branch.parent not in variables:
                raise InputError(f"{branch.parent} is written under a {_ENTITY}, so it is in no sentence")
            elif graph[branch.child].constant:
                builder.add_constant(variable(branch.parent), branch.role, graph[branch.child].label)
            else:
                builder.add_edge(variable(branch.parent), branch.role, variable(branch.child), declares=branch.declares)
        return read_graph(write_graph(builder.build()))  # in written order


def _copy_name(graph: Graph, entity: str, builder: GraphBuilder, copy: str) -> None:
    for edge in graph.outgoing(entity):
        if edge.role == ":wiki" and graph[edge.target].constant:
            builder.add_constant(copy, edge.role, graph[edge.target].label)
        elif edge.role == ":name" and (parts := _name_parts(graph, edge.target)):
            builder.add_edge(copy, edge.role, name := builder.add_concept("name"), declares=True)
            for role, label in parts:
                builder.add_constant(name, role, label)


def _name_parts(graph: Graph, node: str) -> tuple[tuple[str, str], ...]:
    """Give the constants of a ``name`` that has nothing else, and that one entity has."""
    edges = graph.outgoing(node)
    is_plain = graph[node].label == "name" and all(graph[edge.target].constant for edge in edges)
    if not is_plain or len(graph.incoming(node)) != 1 or node == graph.top:
        return ()
    return tuple((edge.role, graph[edge.target].label) for edge in edges)


def write_document(document: Document) -> tuple[str, list[tuple[int, str]]]:
    """Give the text, and what it could not hold: a message with the index of its record."""
    if is_docamr(document.original) and list(read_documents(document.original, None)) == [document]:
        return document.original, []
    if not document.records:
        return "", []
    merger = _Merger(document)
    sentences = [record.sentence or Sentence("", ()) for record in document.records]
    lines = header(empty_record(None, document.metadata))
    if any(sentence.tokens for sentence in sentences):
        lines += comment("snt", f" {_BREAK} ".join(one_line(sentence.text) for sentence in sentences))
        lines += comment("tok", f" {_BREAK} ".join(map(token_line, sentences)))
    return f"{lines}{write_graph(merger.graph())}\n\n", list(_losses(document, merger.merged))


def _losses(document: Document, merged: Mapping[NodeRef, NodeRef]) -> Iterator[tuple[int, str]]:
    for index, record in enumerate(document.records):
        if record.alignments:
            yield index, "its alignments are not kept"
        if record.metadata.keys() - {"id", "doc"}:
            yield index, "its metadata is not kept"
    for index in sorted({node.sentence for node, into in merged.items() if node != into}):
        yield index, "some of its pronouns and names merge with the nodes that they corefer with"
    unwritten = {max(link.nodes).sentence for link in document.links if link.nodes and not _is_written(link)}
    for index in sorted(unwritten):
        yield index, "its temporal and modal links, and links to constants, are not kept"


def _is_written(link: Link) -> bool:
    is_known = link.group == IMPLICIT or (link.group == COREFERENCE and link.relation in (*IDENTITY, *_BRIDGES))
    return is_known and len(link.nodes) == 2


class _Merger:
    """Builds a document's one graph."""

    def __init__(self, document: Document) -> None:
        self._document, self._builder = document, GraphBuilder()
        self._written: set[tuple[str, str, object]] = set()
        self.merged: dict[NodeRef, NodeRef] = {}
        self._apart = [self._merge(chain) for chain in document.chains]

    def _merge(self, chain: Sequence[NodeRef]) -> list[NodeRef]:
        """Choose the node that stands for each member, and give the nodes that are left."""
        pronouns = [node for node in chain if self._document[node].label in PERSONAL_PRONOUNS]
        named = [node for node in chain if any(edge.role == ":name" for edge in self._graph(node).outgoing(node.node))]
        first = next(iter([*named, *(node for node in chain if node not in pronouns), *chain]))
        self.merged |= dict.fromkeys([*named, *pronouns], first)
        return sorted({self.merged.get(node, node) for node in chain})

    def _graph(self, node: NodeRef) -> Graph:
        return self._document.records[node.sentence].graph

    def _variable(self, node: NodeRef) -> str:
        node = self.merged.get(node, node)
        return f"s{node.sentence + 1}.{node.node}"

    def graph(self) -> Graph:
        builder = self._builder
        top = builder.add_concept("document", "d")
        for index, record in enumerate(self._document.records):
            root = NodeRef(index, record.graph.top)
            builder.add_edge(top, f":snt{index + 1}", self._variable(root), declares=self._stays(root))
            self._add_sentence(index, record)
        for number, members in enumerate(members for members in self._apart if len(members) > 1):
            entity = builder.add_concept(_ENTITY, f"rel-{number}")
            for member in members:
                builder.add_edge(self._variable(member), _COREF, entity)
        for link in self._document.links:
            if _is_written(link) and link.relation not in IDENTITY:
                source, target = map(self._variable, link.nodes)
                builder.add_edge(source, _BRIDGES.get(link.relation, link.relation), target)
        return builder.build()

    def _stays(self, node: NodeRef) -> bool:
        return self.merged.get(node, node) == node

    def _add_sentence(self, index: int, record: Record) -> None:
        graph, builder, branches = record.graph, self._builder, layout(record.graph)
        linked = {end.node for link in self._document.links for end in link.nodes if end.sentence == index}
        repeated = {
            edge.target
            for edge in graph.edges
            if edge.role == ":name" and edge.target not in linked and NodeRef(index, edge.source) in self.merged
            if (parts := _name_parts(graph, edge.target))
            if not self._is_new(self._variable(NodeRef(index, edge.source)), ":name", parts)
        }
        for node in graph.nodes:
            if node.constant or node.id in repeated:
                continue
            here = NodeRef(index, node.id)
            parent = self._variable(here)
            if self._stays(here):
                builder.add_concept(node.label, parent)
            elif node.label not in (*PERSONAL_PRONOUNS, self._document[self.merged[here]].label) and self._is_new(
                parent, ":additional-type", node.label
            ):
                builder.add_edge(parent, ":additional-type", builder.add_concept(node.label), declares=True)
            for branch in branches[node.id]:
                child, label = NodeRef(index, branch.child), graph[branch.child].label
                if graph[branch.child].constant:
                    if here not in self.merged or self._is_new(parent, branch.role, label):
                        builder.add_constant(parent, branch.role, label)
                elif branch.child not in repeated and (self._variable(child) != parent or child == here):
                    declares = branch.declares and self._stays(child)
                    builder.add_edge(parent, branch.role, self._variable(child), declares=declares)

    def _is_new(self, variable: str, role: str, value: object) -> bool:
        is_new = (variable, role, value) not in self._written
        self._written.add((variable, role, value))
        return is_new
