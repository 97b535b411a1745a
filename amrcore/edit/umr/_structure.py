"""What UMR names or builds otherwise than AMR: roles, abstract rolesets, non-verbal clauses and modal concepts."""

from __future__ import annotations

import re
from dataclasses import replace

from amrcore.alignment import Alignment
from amrcore.edit.umr._draft import BE, UmrDraft
from amrcore.graph import Edge

_ROLES = {
    ":location": ":place",
    ":time": ":temporal",
    ":poss": ":possessor",
    ":accompanier": ":companion",
    ":beneficiary": ":affectee",
    ":destination": ":goal",
    ":li": ":list-item",
    ":subevent": ":part",
    ":compared-to": ":other-role",
}
_CONCEPTS = {
    "amr-unknown": "umr-unknown",
    "amr-choice": "umr-choice",
    "amr-unintelligible": "umr-unintelligible",
    "multi-sentence": "and",
    "contrast-01": "contrast-91",
    "resemble-01": "resemble-91",
    "exist-01": "exist-91",
    "infer-01": "infer-91",
    "be-located-at-91": "have-place-91",
    "be-temporally-at-91": "have-temporal-91",
    "be-from-91": "have-source-91",
    "be-destined-for-91": "have-goal-91",
    "have-li-91": "have-list-item-91",
}
# These count their arguments from 1, where AMR's count from 0.
_SHIFTED = {"have-rel-role-91": "have-rel-role-92", "have-org-role-91": "have-org-role-92", "have-03": "have-91"}
_ARGUMENT = re.compile(r":ARG(\d)")
_OF_THE_CLAUSE = (":polarity", ":mode", ":temporal", ":place", ":condition", ":concession", ":cause", ":frequency")

# Each modal concept's complement, and its strength when the modal itself is affirmed, and when it is denied.
_MODALS = {
    "possible-01": (":ARG1", "neutral", "full"),
    "permit-01": (":ARG1", "neutral", "partial"),
    "likely-01": (":ARG1", "partial", "partial"),
    "recommend-01": (":ARG1", "partial", "partial"),
    "obligate-01": (":ARG2", "partial", "neutral"),
}


def rename_concepts_and_roles(draft: UmrDraft) -> None:
    """Give roles and abstract concepts their names in UMR."""
    for edge in list(dict.fromkeys(draft.edges)):
        draft.change(edge, _renamed(draft, edge))
    for node in draft.concepts():
        if draft.label(node) in _SHIFTED:
            for edge in sorted(dict.fromkeys(draft.outgoing(node)), key=lambda edge: edge.role, reverse=True):
                if number := _ARGUMENT.fullmatch(edge.role):
                    draft.change(edge, replace(edge, role=f":ARG{int(number[1]) + 1}"))
        draft.rename(node, (_CONCEPTS | _SHIFTED).get(draft.label(node), draft.label(node)))


def _renamed(draft: UmrDraft, edge: Edge) -> Edge:
    is_constant = draft.nodes[edge.target].constant
    if edge.role == ":time" and draft.label(edge.source) == "date-entity":
        return edge
    if edge.role == ":consist-of" and draft.tag_of(edge.target) == "NNS" and not is_constant:
        return Edge(edge.target, ":group", edge.source, not edge.inverted, edge.declares)
    if edge.role == ":consist-of":
        return replace(edge, role=":material")
    if edge.role == ":domain" and edge.inverted:
        return Edge(edge.target, ":mod", edge.source, declares=edge.declares)
    if edge.role.startswith((":prep-", ":conj-")):
        return replace(edge, role=":other-role")
    return replace(edge, role=_ROLES.get(edge.role, re.sub(r"^:snt(?=\d)", ":op", edge.role)))


def fold_causes(draft: UmrDraft) -> None:
    """Write a ``cause-01`` that only joins a cause to its effect as ``:cause``."""
    for node in draft.concepts():
        if draft.label(node) == "cause-01" and not draft.incoming(node) and not draft.tag_of(node).startswith("VB"):
            causes, effects = draft.children(node, ":ARG0"), draft.children(node, ":ARG1")
            if len(causes) == len(effects) == 1 and len(draft.outgoing(node)) == 2 and causes != effects:
                [edge] = draft.outgoing(node, ":ARG0")
                draft.change(edge, replace(edge, role=":cause"))
                draft.absorb(node, effects[0])


def add_nonverbal_predicates(draft: UmrDraft) -> None:
    """Put a predicate above each ``:domain``: of a property, of a category, or of identity."""
    for edge in [edge for edge in dict.fromkeys(draft.edges) if edge.role == ":domain"]:
        if edge not in draft.edges or edge.source == edge.target:
            continue
        complement = edge.source
        concept, role = _nonverbal_predicate(draft, complement)
        predicate = draft.new_node(concept)
        taken = {token for span in draft.alignments if span.nodes for token in span.tokens}
        copulas = [i for i in range(draft.word_of(complement) or 0) if draft.words[i] in BE and i not in taken]
        draft.alignments += [Alignment((token,), (predicate,)) for token in copulas[-1:]]
        for above in dict.fromkeys(draft.incoming(complement)):
            if not above.inverted and above.declares and above.role != ":domain":
                draft.change(above, replace(above, target=predicate))
        draft.edges.insert(draft.edges.index(edge) + 1, Edge(predicate, role, complement, declares=True))
        draft.change(edge, replace(edge, source=predicate, role=":ARG1"))
        for below in dict.fromkeys(draft.outgoing(complement, *_OF_THE_CLAUSE)):
            if not below.inverted:
                draft.change(below, replace(below, source=predicate))
        draft.top = predicate if draft.top == complement else draft.top


def _nonverbal_predicate(draft: UmrDraft, complement: str) -> tuple[str, str]:
    word = draft.word_of(complement)
    if draft.outgoing(complement, ":name", ":possessor"):
        return "identity-91", ":ARG2"
    if word is None or not draft.tags[word].startswith(("NN", "PRP")):
        return "have-mod-91", ":ARG2"
    while word and draft.tags[word - 1].startswith(("NN", "JJ", "RB", "CD")):
        word -= 1
    is_definite = draft.tags[word].startswith("PRP") or draft.words[max(word - 1, 0)] == "the"
    return ("identity-91", ":ARG2") if is_definite else ("have-role-91", ":ARG3")


def fold_modals(draft: UmrDraft) -> dict[str, str]:
    """Remove modal concepts, and give the modal strength that each leaves on its complement.

    One with a participant of its own, as in "she allowed it", is an event and stays.
    """
    strengths: dict[str, str] = {}
    for node in draft.concepts():
        if draft.label(node) not in _MODALS or node in strengths:
            continue
        role, affirmed, denied = _MODALS[draft.label(node)]
        complements = draft.children(node, role)
        if len(complements) != 1 or complements[0] in (node, *strengths) or not is_frame(draft, complements[0]):
            continue
        [complement] = complements
        others = [edge for edge in draft.outgoing(node) if _ARGUMENT.fullmatch(edge.role) and edge.role != role]
        if any(edge.target not in draft.children(complement) for edge in others):
            continue
        is_denied, is_negated = ("-" in draft.values(each, ":polarity") for each in (node, complement))
        polarity = "negative" if is_denied != is_negated else "affirmative"
        strengths[complement] = f"{denied if is_denied else affirmed}-{polarity}"
        for edge in others:
            draft.cut(edge)
        draft.absorb(node, complement)
    return strengths


def is_frame(draft: UmrDraft, node: str) -> bool:
    """Tell whether a node's concept has a sense."""
    return re.search(r".-\d\d$", draft.label(node)) is not None
