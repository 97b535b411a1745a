"""The closed classes of English that several engines need.

An engine that adds to a list, or leaves some of it out, says so where it does: its shipped model was trained with
that choice. Lists of negations, prepositions and stop words stay with their users, since each answers its own question.
"""

from __future__ import annotations

from typing import NamedTuple

MONTHS = tuple("january february march april may june july august september october november december".split())
WEEKDAYS = tuple("monday tuesday wednesday thursday friday saturday sunday".split())
CARDINALS = tuple(
    """zero one two three four five six seven eight nine ten eleven twelve thirteen fourteen fifteen sixteen seventeen
    eighteen nineteen""".split()
)
QUESTION_WORDS = frozenset("what who whom whose which when where why how".split())
FINITE_AUXILIARIES = frozenset(
    "am is are was were do does did have has had can could will would shall should may might must".split()
)


class Pronoun(NamedTuple):
    """The forms of a personal pronoun: *they*, *them*, *their*, *theirs*, *themselves*."""

    subject: str
    object: str
    determiner: str
    possessive: str
    reflexives: tuple[str, ...]

    @property
    def forms(self) -> tuple[str, ...]:
        """Each form once."""
        return tuple(dict.fromkeys((self.subject, self.object, self.determiner, self.possessive, *self.reflexives)))


PERSONAL_PRONOUNS = {
    pronoun.subject: pronoun
    for pronoun in (
        Pronoun("i", "me", "my", "mine", ("myself",)),
        Pronoun("you", "you", "your", "yours", ("yourself", "yourselves")),
        Pronoun("he", "him", "his", "his", ("himself",)),
        Pronoun("she", "her", "her", "hers", ("herself",)),
        Pronoun("it", "it", "its", "its", ("itself",)),
        Pronoun("we", "us", "our", "ours", ("ourselves",)),
        Pronoun("they", "them", "their", "theirs", ("themselves",)),
    )
}
"""By their concept in AMR, which is the subject's form."""
