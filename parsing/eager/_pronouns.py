"""The one kind of co-reference that is handled: a personal pronoun that is said twice is one node."""

from __future__ import annotations

from amrcore._text.word_lists import PERSONAL_PRONOUNS
from parsing._common.fragments import Fragment

# The shipped model learnt "it", and possessives such as "mine", as ordinary words.
PRONOUNS = {
    form: Fragment.concept(concept)
    for concept, own in PERSONAL_PRONOUNS.items()
    if concept != "it"
    for form in (own.subject, own.object, own.determiner, *own.reflexives)
}
"""The concept of each form."""


def is_pronoun(fragment: Fragment) -> bool:
    """Tell whether a fragment is just such a pronoun."""
    return fragment == PRONOUNS.get(fragment.labels[0])
