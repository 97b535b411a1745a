"""Nodes that share a word with a graph neighbour. Each rule gives the hosts that a node may join, best first."""

from __future__ import annotations

import re

from amrcore.align import _jamr
from amrcore.align._draft import Draft
from amrcore.align._spelling import ROLE_FRAMES, word_set
from amrcore.align._words import NEGATIVE_PREFIXES
from amrcore.english import lemmas

_AGENT_NOUN = re.compile(r"(?:er|or|ist|ant|ent|ee|ian|ar|ive|m[ae]n)s?$")
_GRADED = {"more": re.compile(r"(?:er|^worse)$"), "most": re.compile(r"(?:est|^worst)$")}
_DEGREE_FRAMES = ("have-degree-91", "have-quant-91")
_DEPENDENT = word_set(
    """person thing more most - + imperative expressive interrogative government-organization and or multi-sentence
    slash amr-unknown amr-choice between value-interval date-interval"""
)
_BARE_MODIFIERS = word_set("al al. others those")
_GENERIC_NOUNS = word_set("person persons people thing things one ones")
_NEAR_ITS_NAME = 3


def is_dependent(draft: Draft, node: str) -> bool:
    """Tell whether a node's word can be chosen only once its neighbours have theirs."""
    label = draft.label[node]
    return (
        label in _DEPENDENT
        or label.endswith(("-91", "-quantity", "-entity"))
        or bool(draft.children(node, ":name") or _jamr.wiki(draft, node) or _commands(draft, node))
    )


def _commands(draft: Draft, node: str) -> list[str]:
    """The imperatives whose subject is this "you"."""
    if draft.label[node] != "you":
        return []
    frames = draft.parents(node, ":ARG0", ":ARG1")
    return [frame for frame in frames if any(draft.label[m] == "imperative" for m in draft.children(frame, ":mode"))]


def is_beside_name(draft: Draft, node: str, start: int, end: int) -> bool:
    """Tell whether a span is near enough to an entity's name to be the word for its type."""
    spans = [draft.span_of[name] for name in draft.children(node, ":name") if name in draft.span_of]
    return not spans or any(span.gap(start, end) <= _NEAR_ITS_NAME for span in spans)


def marked_hosts(draft: Draft, node: str) -> list[str]:
    """Neighbours whose word shows that it evokes this node too, so that the node needs no word of its own."""
    label = draft.label[node]
    if label == "-":
        negated = draft.parents(node, ":polarity")
        never = [
            time for parent in negated for time in draft.children(parent, ":time") if draft.word_of(time) == "never"
        ]
        return [*never, *(parent for parent in negated if _has_negative_affix(draft, parent))]
    if label == "rate-entity-91":
        periods = draft.children(node, ":ARG2", ":ARG3")
        return [period for period in periods if draft.word_of(period).endswith(("ly", "annual"))]
    if label == "publication-91":
        return draft.children(node, ":ARG0")
    if label in _GRADED:
        frames = [frame for frame in draft.parents(node, ":ARG3") if draft.label[frame] in _DEGREE_FRAMES]
        graded = [*draft.parents(node, ":degree"), *(c for frame in frames for c in draft.children(frame, ":ARG2"))]
        return [host for host in graded if _is_derived(draft, host, _GRADED[label])]
    if label in ("imperative", "expressive"):
        return draft.parents(node, ":mode")
    if label in ROLE_FRAMES:
        return draft.children(node, ":ARG2")
    if label in _DEGREE_FRAMES:
        return draft.children(node, ":ARG3")
    if label == "ordinal-entity":
        return draft.children(node, ":value")
    if label == "date-entity":
        return draft.children(node, ":weekday", ":dayperiod", ":season")
    if draft.children(node, ":name"):
        return []
    if label == "government-organization":
        return [frame for frame in draft.parents(node, ":ARG0") if draft.label[frame] == "govern-01"]
    if label in ("person", "thing"):
        roles = [frame for frame in draft.parents(node, ":ARG0") if draft.label[frame] in ROLE_FRAMES]
        frames = [*_jamr.person_of_thing_of(draft, node), *draft.parents(node, ":ARG0")]
        others = [other for other in draft.children(node, ":mod") if draft.word_of(other) in _BARE_MODIFIERS]
        return [*roles, *others, *(frame for frame in frames if _is_agent_noun(draft, frame))]
    if label == "possible-01":
        return [
            frame for frame in draft.children(node, ":ARG1") if _is_derived(draft, frame, re.compile("[ai]bl[ey]$"))
        ]
    return _jamr.quantity(draft, node)


def bound_hosts(draft: Draft, node: str) -> list[str]:
    """Neighbours that a node belongs with whenever it has no word of its own, however crowded their span."""
    names = [parent for _, parent in draft.incoming[node] if draft.label[parent] == "name" and node in draft.constants]
    return [*_jamr.entity_type(draft, node), *_jamr.wiki(draft, node), *names, *_commands(draft, node)]


def likely_hosts(draft: Draft, node: str) -> list[str]:
    """All neighbours, with the one that the node most depends on first.

    A node with no word is usually implied by what is written under it: a person by what they do, a verb by its
    object, a relation by its second argument. A leaf can only be implied by its parent.
    """
    preferred = _jamr.person_of_thing_of(draft, node)
    if draft.label[node].endswith("-91") or draft.label[node] == "have-03":
        preferred = draft.children(node, ":ARG2", ":ARG1")
    elif not preferred:
        preferred = draft.children(node, ":ARG1", ":ARG2")
    below = [other for other in draft.neighbours[node] if draft.written_under.get(other) == node]
    above = [draft.written_under[node]] if node in draft.written_under else []
    preferred = [host for host in preferred if host in below]
    return list(dict.fromkeys((*marked_hosts(draft, node), *preferred, *below, *above, *draft.neighbours[node])))


def _is_derived(draft: Draft, node: str, ending: re.Pattern[str]) -> bool:
    word, stem = draft.word_of(node), draft.stem[node]
    return bool(ending.search(word)) and word not in (stem, f"{stem}s")


def _is_agent_noun(draft: Draft, node: str) -> bool:
    """Tell "residents" from the verb of "they went" and the adjective of "different people"."""
    if not _is_derived(draft, node, _AGENT_NOUN) or draft.stem[node] in lemmas(draft.word_of(node)):
        return False
    end = draft.span_of[node].end
    return _GENERIC_NOUNS.isdisjoint(draft.words[end : end + 1])


def _has_negative_affix(draft: Draft, node: str) -> bool:
    word, stem = draft.word_of(node), draft.stem[node]
    if word.endswith(("less", "lessly", "lessness")):
        return not stem.endswith("less")
    return any(
        word.startswith(prefix)
        and (word[len(prefix) :].startswith(stem[:3]) or prefix == "un")
        and word[:4] != stem[:4]
        for prefix in NEGATIVE_PREFIXES
    )
