"""``:wiki`` links, remembered from the names in trusted examples. Nothing is looked up or guessed."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace

from amrcore.graph import Edge, Graph, Node, quote, unquote
from amrcore.record import Confidence, Record
from parsing._common.fragments import role_order

_NO_PAGE = "-"


@dataclass(frozen=True)
class WikiTitles:
    """Each name's page title, or ``-``, under each concept that bore the name. The best attested comes first."""

    by_name: Mapping[str, Mapping[str, str]] = field(default_factory=dict)

    def extended(self, graphs: Iterable[Graph]) -> WikiTitles:
        """Add the commonest link of each name in the graphs. It overrules the name's older links."""
        votes: dict[str, Counter[tuple[str, str]]] = defaultdict(Counter)
        for graph in graphs:
            for naming, name in _names(graph):
                for edge in graph.outgoing(naming.source):
                    if edge.role == ":wiki" and graph[edge.target].constant:
                        votes[name][graph[edge.source].label, unquote(graph[edge.target].label) or _NO_PAGE] += 1
        by_name = dict(self.by_name)
        for name, counts in votes.items():
            titles: dict[str, str] = {}
            for concept, title in (*(link for link, _ in counts.most_common()), *by_name.get(name, {}).items()):
                titles.setdefault(concept, title)
            by_name[name] = titles
        return WikiTitles(by_name)

    def link(self, record: Record) -> Record:
        """Give each named entity that has none a ``:wiki``, with the span and the confidence of its name."""
        graph = record.graph
        linked = {edge.source for edge in graph.edges if edge.role == ":wiki"}
        links: dict[Edge, Edge] = {}
        nodes = list(graph.nodes)
        for naming, name in _names(graph):
            if naming.source not in linked:
                linked.add(naming.source)
                links[naming] = Edge(naming.source, ":wiki", f"{naming.source}:wiki", declares=True)
                nodes.append(Node(links[naming].target, self._label(name, graph[naming.source].label), constant=True))
        edges = (each for edge in graph.edges for each in ((links[edge], edge) if edge in links else (edge,)))
        alignments = tuple(
            replace(span, nodes=(*span.nodes, *(link.target for by, link in links.items() if by.target in span.nodes)))
            for span in record.alignments
        )
        confidence = record.confidence
        if confidence:
            shares = {link: confidence.nodes.get(naming.target, 0.0) for naming, link in links.items()}
            by_node = {link.target: share for link, share in shares.items()}
            confidence = Confidence({**confidence.nodes, **by_node}, {**confidence.edges, **shares})
        return replace(
            record, graph=Graph(graph.top, tuple(nodes), tuple(edges)), alignments=alignments, confidence=confidence
        )

    def _label(self, name: str, concept: str) -> str:
        titles = self.by_name.get(name, {})
        # Parses often have a neighbouring type, such as protein for enzyme, but a person is not a place's namesake.
        alike = (title for other, title in titles.items() if (other == "person") == (concept == "person"))
        title = titles.get(concept) or next(alike, _NO_PAGE)
        return title if title == _NO_PAGE else quote(title)


def _names(graph: Graph) -> Iterator[tuple[Edge, str]]:
    """Each ``:name`` edge, and its name without the case, spaces, hyphens and dots that spellings differ in."""
    for edge in graph.edges:
        if edge.role == ":name" and graph[edge.target].label == "name":
            parts = sorted(graph.outgoing(edge.target), key=lambda part: role_order(part.role))
            words = "".join(unquote(graph[part.target].label) for part in parts if part.role.startswith(":op"))
            yield edge, "".join(letter for letter in words.casefold() if letter not in " -.")
