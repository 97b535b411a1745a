"""A correction as changes that are tied to words, so that each can be found and made again in another sentence.

Read `_values` first. `_pairing` and `_description` turn two annotations of a sentence into changes, `_matching` finds
where another record has what a change replaced, and `_rewriting` makes the change there.
"""

from amrcore.edit.changes._description import describe_changes
from amrcore.edit.changes._matching import find_places
from amrcore.edit.changes._rewriting import apply_change
from amrcore.edit.changes._values import Change, Kind, Place
from amrcore.edit.changes._words import ANY_LANGUAGE, ENGLISH, Language, Words

__all__ = [
    "ANY_LANGUAGE",
    "ENGLISH",
    "Change",
    "Kind",
    "Language",
    "Place",
    "Words",
    "apply_change",
    "describe_changes",
    "find_places",
]
