"""The case of a personal pronoun, which follows from where its parent's rule puts it.

A transducer with one state would leave "I", "me" and "my" to the language model, which often chooses wrongly.
So a rule takes a bare pronoun into its own left-hand side.
"""

from __future__ import annotations

from generation._common.words import AUXILIARIES, CASES, COPULAS, PREPOSITIONS, word_class
from generation.transducer._rule import Placement, Realisation

_OWNING_ROLES = (":poss", ":part-of", "-role-91:ARG1")


def placed_pronoun(pronoun: str, role: str, placement: Placement, head: Realisation) -> list[str]:
    """The pronoun with the words around it.

    >>> cat, fed = Realisation(("cat",), "NN"), Realisation(("fed",), "VBD")
    >>> placed_pronoun("we", ":poss", Placement("L", after="'s"), cat)
    ['our']
    >>> placed_pronoun("we", ":ARG1", Placement("R", "to"), fed)
    ['to', 'us']
    """
    as_subject, as_object, as_owner = CASES[pronoun]
    before, after = placement.before.split(), placement.after.split()
    if placement.side == "R":
        is_inverted = head.text in COPULAS or (before and before[-1] in AUXILIARIES)
        return [*before, as_subject if is_inverted else as_object]
    if after[:1] in (["'s"], ["'"]) and role != ":domain":
        return [*before, as_owner, *after[1:]]
    if not after and role != ":domain" and (word_class(head.tag) == "N" or role.endswith(_OWNING_ROLES)):
        return [*before, as_owner]
    is_governed = after[:1] == ["to"] or (before and before[-1] in PREPOSITIONS - {"if", "when", "because", "while"})
    return [*before, as_object if is_governed else as_subject, *after]
