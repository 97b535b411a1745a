"""Features that count a rule's faults as a clause. The thesis has none: a 5-gram model cannot see them."""

from __future__ import annotations

from generation._common.words import AUXILIARIES, PRONOUNS, word_class
from generation.transducer._contexts import Contexts
from generation.transducer._handwritten import is_bare_name
from generation.transducer._readings import Reading
from generation.transducer._rule import Arrangement, Placement
from generation.transducer._tree import MODAL

_FINITE_TAGS = frozenset({"VBZ", "VBP", "VBD", "MD"})
_FINITE_AUXILIARIES = AUXILIARIES - {"be", "been", "being", "having"}
_CORE_ROLES = (":ARG0", ":ARG1", ":domain")
_SINGULAR_ONLY, _PLURAL_ONLY = frozenset({"is", "has", "does", "was"}), frozenset({"are", "have", "do", "were"})
_DISAGREEING = {
    "i": frozenset({"is", "are", "has", "does", "were"}),
    **dict.fromkeys(("he", "she", "it"), _PLURAL_ONLY | {"am"}),
    **dict.fromkeys(("you", "we", "they"), _SINGULAR_ONLY | {"am"}),
}


class ClauseJudge:
    """Judges the arrangements of one reading."""

    def __init__(self, reading: Reading, contexts: Contexts) -> None:
        fragment, self._head = reading.fragment, reading.realisation
        self._slots = fragment.slots
        self._core = {index for index, slot in enumerate(self._slots) if slot.label.endswith(_CORE_ROLES)}
        self._wh = {index for index, slot in enumerate(self._slots) if contexts.kind(slot.tree).startswith("wh")}
        self._modal = next((index for index, slot in enumerate(self._slots) if slot.label == MODAL), None)
        standing = contexts.standing(fragment.root)
        self._is_sentence, self._is_question = standing in (".", "?"), standing == "?"
        self._is_command = fragment.root.mood == "imperative"
        self._applies = bool(self._core) and word_class(self._head.tag) != "C"

    def faults(self, arrangement: Arrangement) -> dict[str, float]:
        if not self._applies:
            return {}
        tag = self._head.tag
        left = [(slot, placement) for slot, placement in arrangement.arguments if placement.side == "L"]
        subjects = [slot for slot, _ in left if slot in self._core and slot not in self._wh]
        leading = " ".join([arrangement.opening, *(f"{p.before} {p.after}" for _, p in left)]).split()
        auxiliaries = [word for word in leading if word in _FINITE_AUXILIARIES]
        finite = len(auxiliaries) + (self._modal is not None) + (tag in _FINITE_TAGS)
        subject = self._slots[subjects[-1]] if subjects else None
        pronoun = subject.tree.label if subject and subject.tree.label in PRONOUNS else ""
        predicates = subject and (subject.label == ":domain" or word_class(tag) == "J" or (pronoun and tag == "VBG"))

        faults = {}
        if not finite and (self._is_sentence or predicates) and not (tag == "VB" and pronoun):
            faults["no verb"] = 1.0
        if word_class(tag) != "N" and (len(subjects) > 1 or self._swaps_roles(arrangement, subjects)):
            faults["wrong subject"] = 1.0
        agrees_like = pronoun or ("it" if subject and is_bare_name(subject.tree) else "")
        if agrees_like and finite and self._disagrees(agrees_like, auxiliaries):
            faults["disagreement"] = 1.0
        if self._is_question and not self._asks(arrangement, subjects):
            faults["statement order"] = 1.0
        return faults

    def _swaps_roles(self, arrangement: Arrangement, subjects: list[int]) -> bool:
        """Tell whether a command has a subject, or a verb's agent stands as its object."""
        if self._is_command:
            return any(self._slots[slot].label != ":ARG0" for slot in subjects)
        return word_class(self._head.tag) == "V" and any(
            self._slots[slot].label == ":ARG0" and placement == Placement("R") and self._head.text != "said"
            for slot, placement in arrangement.arguments
        )

    def _disagrees(self, pronoun: str, auxiliaries: list[str]) -> bool:
        if auxiliaries:
            return self._modal is None and auxiliaries[0] in _DISAGREEING[pronoun]
        return self._head.tag == ("VBP" if pronoun in ("he", "she", "it") else "VBZ")

    def _asks(self, arrangement: Arrangement, subjects: list[int]) -> bool:
        """A question opens with its question word, and has an auxiliary before its subject."""
        if self._wh and not (arrangement.arguments[0][0] in self._wh and arrangement.arguments[0][1].side == "L"):
            return False
        words = arrangement.opening.split()
        for slot, placement in arrangement.arguments:
            words += placement.before.split()
            if slot == self._modal:
                return True
            if slot in subjects:
                return not _FINITE_AUXILIARIES.isdisjoint(words)
            words += placement.after.split()
        return True
