"""The one kind of co-reference that is handled: a personal pronoun that is said twice is one node."""

from __future__ import annotations

from parsing._common.fragments import Fragment

_FORMS = {
    "i": "i me my myself",
    "you": "you your yourself yourselves",
    "he": "he him his himself",
    "she": "she her herself",
    "we": "we us our ourselves",
    "they": "they them their themselves",
}
PRONOUNS = {form: Fragment.concept(concept) for concept, forms in _FORMS.items() for form in forms.split()}
"""The concept of each form."""


def is_pronoun(fragment: Fragment) -> bool:
    """Tell whether a fragment is just such a pronoun."""
    return fragment == PRONOUNS.get(fragment.labels[0])
