"""Whether a re-entrancy is said as a pronoun, and whether a named entity's type is said at all.

The thesis deletes every re-entrancy, which loses the owner in "she fed her cat". Here one becomes a pronoun
leaf where training often showed a pronoun in such a place. In doubt, there are rules with it and without.
"""

from __future__ import annotations

from collections.abc import Iterable

from amrcore.graph import is_inverted
from generation._common.words import PRONOUNS, REFLEXIVES
from generation.transducer._counts import Counts
from generation.transducer._tree import MODAL, Reference, Tree

SILENT, SPOKEN = "silent", "spoken"
_SPOKEN_PRIOR = 0.6
_LEAST_CHANCE, _SURE_CHANCE = 0.15, 0.7
_OWNING_ROLES = (":poss", ":part-of")


def can_be_spoken(reference: Reference) -> bool:
    if is_inverted(reference.role) and reference.role not in _OWNING_ROLES:
        return False
    return not (reference.referent.is_frame or reference.parent.role == MODAL)


def _is_object(reference: Reference) -> bool:
    return reference.role in (":ARG1", ":ARG2") and reference.parent.child(":ARG0") is not None


def reference_contexts(reference: Reference) -> list[str]:
    parent, referent = reference.parent, reference.referent
    above = parent.parent
    if referent.parent is parent:
        relation = "self"
    elif above is referent:
        relation = "modifier"
    elif referent.parent is above:
        relation = "control"
    else:
        relation = "sibling" if referent.parent and referent.parent.parent is above else "far"
    shape = f"{reference.role} {relation} {parent.is_frame:d} {_is_object(reference):d}"
    placed = f"{shape} {parent.role} {referent.label in PRONOUNS:d}"
    return [reference.role, shape, placed, f"{placed} {above.label if above else ''}", f"{placed} {parent.label} p"]


def pronoun_contexts(referent: Tree) -> list[str]:
    if name := referent.child(":name"):
        return [f"pronoun {referent.label} named", f"pronoun {referent.label} {name.name.partition(' ')[0]} named"]
    return [f"pronoun {referent.label} {referent.child(':quant') is not None:d}"]


def type_contexts(entity: Tree) -> list[str]:
    return [f"type {entity.label}"]


def type_is_spoken(entity: Tree, mentions: Counts) -> float:
    """The probability of "the dog Rex" against "Rex"."""
    prior = {SPOKEN: _SPOKEN_PRIOR, SILENT: 1 - _SPOKEN_PRIOR}
    return mentions.distribution(type_contexts(entity), prior)[SPOKEN]


def pronoun_leaf(reference: Reference, pronoun: str) -> Tree:
    """Put a pronoun in the tree where the re-entrancy was."""
    reflexive = reference.referent.parent is reference.parent and reference.parent.is_frame
    leaf = Tree(REFLEXIVES[pronoun] if reflexive else pronoun, reference.role)
    reference.parent.adopt(leaf)
    return leaf


def add_pronouns(references: Iterable[Reference], mentions: Counts) -> None:
    for reference in filter(can_be_spoken, references):
        owns = reference.role in _OWNING_ROLES or reference.parent.label == "have-rel-role-91"
        chance = mentions.distribution(reference_contexts(reference), {SPOKEN: float(owns)})[SPOKEN]
        is_sure = chance >= _SURE_CHANCE or (owns and chance >= 2 * _LEAST_CHANCE)
        # Without "him", "the boy wants the girl to believe him" would have the boy believe.
        above = reference.parent.parent
        is_sure |= _is_object(reference) and reference.referent.parent is above and reference.parent.role[-1:].isdigit()
        if is_sure or chance >= _LEAST_CHANCE:
            pronoun_leaf(reference, _pronoun(reference.referent, mentions)).chance = 1.0 if is_sure else chance


def _pronoun(referent: Tree, mentions: Counts) -> str:
    if referent.label in PRONOUNS:
        return referent.label
    usual = "they" if referent.label in ("and", "person") or referent.child(":quant") else "it"
    chances = mentions.distribution(pronoun_contexts(referent), {usual: 0.5})
    return max(chances, key=chances.__getitem__)
