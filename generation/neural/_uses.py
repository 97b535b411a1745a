"""How a concept is used in a sentence, and whether that is like the uses for which a word was taught."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import TypedDict

from amrcore._facts.spelling import head, shares_root
from amrcore.english import tag, tokenize
from amrcore.graph import Graph, strip_sense
from generation._common.concepts import is_wordless
from generation._common.words import PRONOUN_OF, PRONOUNS, word_class

_DOER = "doer"
_LEAST_LIKENESS = 0.15
_NOUN_TAGS = {"VB": "NN", "VBP": "NN", "VBZ": "NNS"}


class Use(TypedDict):
    """The class of a node's word, if that is known, and the concept under each of its numbered roles."""

    word_class: str | None
    arguments: dict[str, str]


def tag_for(concept: str, penn_tag: str) -> str:
    """The tagger takes some nouns for verbs in the present, as in "the hounds slept", but a verb has a frame."""
    return _NOUN_TAGS.get(penn_tag, penn_tag) if strip_sense(concept) == concept else penn_tag


def use_of(graph: Graph, node: str, penn_tag: str | None) -> Use:
    """A node's use, given its word's tag. "Manager" and "management" are both nouns, but one names the doer."""
    edges = [edge for edge in graph.outgoing(node) if edge.role.startswith(":ARG")]
    kind = word_class(tag_for(graph[node].label, penn_tag)) if penn_tag else None
    if kind == "N" and any(edge.inverted and graph[edge.target].label == "person" for edge in edges):
        kind = _DOER
    return Use(word_class=kind, arguments={edge.role: graph[edge.target].label for edge in edges})


def use_in(graph: Graph, node: str, text: str) -> Use:
    """A node's use in a sentence that says it with its concept's own word."""
    words = tokenize(text).words
    stem = head(graph[node].label)
    tags = (own for word, own in zip(words, tag(words), strict=True) if shares_root(stem, word.lower()))
    return use_of(graph, node, next(tags, None))


def is_like(use: Use, taught: Sequence[Use], words: str, likeness: Callable[[str, str], float]) -> bool:
    """Tell whether the ``words`` that were chosen in the ``taught`` uses suit another."""
    if not taught:
        return True
    alike = [each for each in taught if _is_same_class(use, each)]
    if any(word in PRONOUN_OF for word in words.split()):  # "pull my leg" is only for me
        alike = [each for each in alike if each["arguments"].get(":ARG1") == use["arguments"].get(":ARG1")]
    if " " in words and use["word_class"] == "V":
        # An idiom has its own object, and room for no more than it was seen with.
        roles = {":ARG0"}.union(*(each["arguments"] for each in alike))
        if not roles.issuperset(use["arguments"]):
            return False
    theme, themes = _theme(use), [_theme(each) for each in alike]
    return any(not theme or not other or likeness(theme, other) >= _LEAST_LIKENESS for other in themes)


def _is_same_class(use: Use, other: Use) -> bool:
    # The tagger often takes a noun for an adjective or the reverse, but a concept with no arguments is only one.
    is_plain = not (use["arguments"] or other["arguments"]) and "V" not in (use["word_class"], other["word_class"])
    return is_plain or use["word_class"] in (other["word_class"], None)


def _theme(use: Use) -> str | None:
    """What a predicate is about: a bakery is run, and anger is not. A pronoun or a question word does not tell."""
    concept = use["arguments"].get(":ARG1")
    if concept is None or concept in ("it", "this", "that", "amr-unknown", "and"):
        return None
    if concept in PRONOUNS or concept == "person":
        return "person"
    return None if is_wordless(concept) else strip_sense(concept).replace("-", " ")
