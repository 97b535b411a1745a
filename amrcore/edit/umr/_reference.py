"""Person and number: pronouns as attributes of a general concept, and the plural of nouns."""

from __future__ import annotations

from amrcore.edit.umr._draft import UmrDraft
from amrcore.edit.umr._structure import is_frame

_PRONOUNS = {
    "i": ("person", "1st", "singular"),
    "we": ("person", "1st", "plural"),
    "you": ("person", "2nd", "singular"),
    "he": ("person", "3rd", "singular"),
    "she": ("person", "3rd", "singular"),
    "it": ("thing", "3rd", "singular"),
    "they": ("person", "3rd", "plural"),
}
_INDEFINITES = {"someone": "person", "somebody": "person", "something": "thing"}


def mark_reference(draft: UmrDraft) -> None:
    """Add ``:refer-person`` and ``:refer-number``. English marks only a noun's plural, so a singular gets none."""
    for node in draft.concepts():
        label = draft.label(node)
        if label in _PRONOUNS:
            concept, person, number = _PRONOUNS[label]
            draft.rename(node, concept)
            draft.set_attribute(node, ":refer-person", person)
            draft.set_attribute(
                node, ":refer-number", "plural" if label == "you" and _are_many(draft, node) else number
            )
        elif label in _INDEFINITES:
            draft.rename(node, _INDEFINITES[label])
            draft.set_attribute(node, ":refer-number", "singular")
        elif draft.tag_of(node) == "NNS" and _is_the_noun(draft, node):
            draft.set_attribute(node, ":refer-number", "plural")


def _are_many(draft: UmrDraft, node: str) -> bool:
    return "yourselves" in draft.words or bool({"all", "both"}.intersection(draft.values(node, ":mod")))


def _is_the_noun(draft: UmrDraft, node: str) -> bool:
    """Of the nodes of "teachers" it is the person. A quantity and its unit have no number."""
    _, nodes = draft.span_of(node)
    nouns = [each for each in nodes if not is_frame(draft, each) and draft.label(each) != "name"] or nodes
    noun = next((each for each in nouns if draft.label(each) in ("person", "thing")), nouns[0])
    is_unit = any(edge.role == ":unit" for edge in draft.incoming(node))
    return node == noun and not is_unit and not draft.label(node).endswith(("-quantity", "-entity"))
