"""Rules and EM together, after Schick (2017, 4.3.1) and Pust et al. (2015, 6.3).

As in Pust's aligner, many possible links are proposed and then culled by the graph's structure. As in Schick's,
one source of links fills in for the other, hyphenated concepts take their whole phrase, and function words are
kept clear. Schick puts EM first; here a rule's link outscores EM's, since the rules know names and dates.
"""

from __future__ import annotations

from amrcore.align._completion import complete, has_room
from amrcore.align._cues import cue_links, has_cues, is_only_cued
from amrcore.align._draft import Draft
from amrcore.align._fragments import bound_hosts, is_beside_name, is_dependent, marked_hosts
from amrcore.align._lexicon import Derivations
from amrcore.align._names import NameFinder
from amrcore.align._placement import Fragment, Link, nearby_nodes, place, pull
from amrcore.align._spelling import is_content_word, squash
from amrcore.align._translation import LinkTable
from amrcore.align._values import ValueFinder, date_constants, number_in
from amrcore.align._words import WordFinder

_SURE = 4.0
_EM_WEIGHT = 6.0
_EM_AGREEMENT_WEIGHT = 1.0


def align_combined(draft: Draft, table: LinkTable, derivations: Derivations) -> None:
    """Align every node, from the surest evidence to the least."""
    proposals = _Proposals(draft, table, derivations)
    independent = [
        each for each in proposals.fragments() if len(each.nodes) > 1 or not is_dependent(draft, each.nodes[0])
    ]
    place(draft, [Fragment(each.nodes, [k for k in each.links if k.score >= _SURE]) for each in independent])
    _join_marked(draft)
    place(draft, [each for each in proposals.fragments() if not _awaits_host(draft, each.nodes[0])])
    _join_marked(draft)
    _place_articles(draft)
    for fragment in proposals.fragments():
        _share_span(draft, fragment)
    _join_marked(draft)
    place(draft, proposals.fragments())
    _pair_last(draft)
    complete(draft)


class _Proposals:
    """Every link that the rules or EM propose for each fragment of one graph."""

    def __init__(self, draft: Draft, table: LinkTable, derivations: Derivations) -> None:
        self._draft = draft
        self._table = table
        self._names = NameFinder(draft)
        self._values = ValueFinder(draft)
        self._words = WordFinder(draft, derivations)
        self._spelt: dict[str, list[Link]] = {}

    def fragments(self) -> list[Fragment]:
        """The unaligned nodes as fragments: a name or a date with its constants, and any other node alone."""
        draft = self._draft
        fragments = []
        grouped: set[str] = set()
        for node in draft.unaligned():
            if node not in grouped and not draft.parents(node, ":wiki"):
                parts = [part for part in self._parts(node) if part not in draft.span_of]
                grouped.update(parts)
                fragments.append(Fragment([node, *parts], self._links(node, parts)))
        return fragments

    def _parts(self, node: str) -> list[str]:
        draft = self._draft
        if draft.label[node] == "name":
            return [op for op in draft.ops(node) if op in draft.constants]
        return list(date_constants(draft, node)) if draft.label[node] == "date-entity" else []

    def _links(self, node: str, parts: list[str]) -> list[Link]:
        draft = self._draft
        if is_only_cued(draft.label[node]):
            return cue_links(draft, node)
        if draft.children(node, ":name"):
            forms = self._words.forms(draft.stem[node])
            return [link for link in forms if is_beside_name(draft, node, link.start, link.end)]
        if node not in self._spelt:
            self._spelt[node] = self._with_em(self._spelling_links(node, parts), parts or [node])
        return self._spelt[node] + cue_links(draft, node)

    def _spelling_links(self, node: str, parts: list[str]) -> list[Link]:
        draft = self._draft
        if parts and draft.label[node] == "name":
            return self._names.links([draft.stem[part] for part in parts])
        if parts:
            return self._values.date_links(node)
        if (number := number_in(draft.stem[node])) is not None:
            return self._values.number_links(number)
        if draft.label[node].startswith('"'):
            return self._names.links([draft.stem[node]])
        return self._words.links(node)

    def _with_em(self, links: list[Link], nodes: list[str]) -> list[Link]:
        draft = self._draft
        confidences = dict(pair for node in nodes for pair in self._table.confidences(draft, node))
        if number_in(draft.stem[nodes[0]]) is not None:  # digits are read, not learnt
            confidences = {index: value for index, value in confidences.items() if draft.words[index].isalpha()}
        fused = [
            Link(start, end, score + _EM_AGREEMENT_WEIGHT * confidences.get(start, 0)) for start, end, score in links
        ]
        for index, confidence in confidences.items():
            if confidence >= _em_threshold(draft.words[index]):
                score = _EM_WEIGHT * confidence / len(nodes)
                if not any(link.start <= index < link.end and link.score >= score for link in fused):
                    fused.append(Link(index, index + 1, score))
        return fused


def _em_threshold(word: str) -> float:
    """EM lets common words soak up nodes that have no word, so it must be surer of them."""
    if is_content_word(word):
        return 0.1
    return 0.25 if squash(word) else 0.5


def _join_marked(draft: Draft) -> None:
    joined = True
    while joined:
        joined = False
        for node in draft.unaligned():
            joined |= draft.join(node, marked_hosts(draft, node))


def _awaits_host(draft: Draft, node: str) -> bool:
    """Tell whether a node belongs with a neighbour that has yet to find its word."""
    return any(host not in draft.span_of for host in marked_hosts(draft, node))


def _place_articles(draft: Draft) -> None:
    """The 1 of "a year" goes on the article."""
    for node in draft.unaligned():
        for parent in draft.parents(node, ":quant") if draft.label[node] == "1" else ():
            span = draft.span_of.get(parent)
            if span and span.start and draft.words[span.start - 1] in ("a", "an") and draft.free[span.start - 1]:
                draft.open(span.start - 1, span.start, [node])
                break


def _pair_last(draft: Draft) -> None:
    """The one content concept that is left goes on the one content word that is left, as ``truck`` on "lorry"."""
    concepts = (node for node in draft.unaligned() if node not in draft.constants)
    nodes = [node for node in concepts if not (is_dependent(draft, node) or has_cues(draft.label[node]))]
    words = [index for index, word in enumerate(draft.words) if draft.free[index] and is_content_word(word)]
    if len(nodes) == len(words) == 1 and is_content_word(draft.stem[nodes[0]]):
        draft.open(words[0], words[0] + 1, nodes)


def _share_span(draft: Draft, fragment: Fragment) -> None:
    """Put a fragment on a word that is taken: a neighbour's that evokes both, or its twin's in an ellipsis."""
    node = fragment.nodes[0]
    if node in draft.span_of or bound_hosts(draft, node) or _awaits_host(draft, node):
        return
    nearby = nearby_nodes(draft, fragment.nodes)
    may_have_twin = draft.label[node] not in ("person", "thing", "and")
    best, best_score = None, 0.0
    for start, end, score in fragment.links:
        span = draft.span_at.get(start)
        if span is None or not has_room(draft, span):
            continue
        related = max(nearby.get(other, 0.0) for other in span.nodes)
        twin = any(draft.label[other] == draft.label[node] for other in span.nodes)
        if related == 1 or (score >= _SURE and (may_have_twin or not twin)):
            score += 2 * related + pull(draft, nearby, start, end)
            if score > best_score:
                best, best_score = span, score
    if best:
        draft.add(best, fragment.nodes)
