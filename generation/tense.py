"""Asking for a tense, which a graph does not give. A generator may obey itself; any other's sentences are rewritten."""

from __future__ import annotations

from amrcore.abilities.tense import TENSES, Tensed, check_tense
from amrcore.english import Dependency, lemmatize, parse_dependencies, tag, tokenize
from generation._common.morphology import PLURAL, THIRD, finite_forms, person_of

__all__ = ["TENSES", "Tensed", "check_tense", "retense"]

_MODALS = {
    "past": {"can": "could", "may": "might", "must": "had to"},
    "present": {"could": "can"},
    "future": {"can": "will be able to", "could": "will be able to", "must": "will have to"},
}
_CONTRACTED = {"ca": "can", "wo": "will", "sha": "shall", "'ll": "will", "'d": "would", "n't": "not"}
_FINITE_TAGS = ("VBD", "VBZ", "VBP", "MD")


def retense(text: str, tense: str) -> str:
    """Put each finite verb that the tagger finds in a tense. All else is left as it was written.

    >>> retense("The owls did not see that she flew.", "present")
    'The owls do not see that she flies.'
    >>> retense("Is he asleep?", "future")
    'Will he be asleep?'
    """
    check_tense(tense)
    sentence = tokenize(text)
    if not sentence.words:
        return text
    changes = _Clauses(sentence.words).changes(tense)
    for place in sorted(changes, reverse=True):
        token, words = sentence.tokens[place], changes[place]
        start, end = token.start, token.end
        if token.text[0].isupper():
            words = words[:1].upper() + words[1:]
        if not words:
            start -= text[start - 1 : start] == " "
        elif start and text[start - 1].isalpha():
            words = f" {words}"
        text = text[:start] + words + text[end:]
    return text


class _Clauses:
    def __init__(self, words: tuple[str, ...]) -> None:
        self._written = words
        self._words = [_CONTRACTED.get(word, word) for word in (word.lower().replace("’", "'") for word in words)]
        self._tags = tag(words)
        self._arcs: list[Dependency] = parse_dependencies(words, self._tags)

    def changes(self, tense: str) -> dict[int, str]:
        """The new words for each token that changes."""
        changes: dict[int, str] = {}
        for place in range(len(self._words)):
            is_name = place > 0 and self._written[place][0].isupper()
            if self._is_finite(place) and not is_name and (own := self._verb_group(place, tense)):
                changes |= own
                if self._words[place + 1 : place + 2] == ["not"]:
                    changes.setdefault(place + 1, "not")  # "cannot" and "won't" come apart
        return changes

    def _is_finite(self, place: int) -> bool:
        is_unmarked = self._tags[place] in ("VB", "VBN") and self._arcs[place].head is None
        if is_unmarked and not self._dependents(place, "aux", "mark") and self._dependents(place, "nsubj"):
            return True  # the tagger has mistaken a main verb
        return self._tags[place] in _FINITE_TAGS and not any(a < place for a in self._dependents(place, "aux"))

    def _dependents(self, head: int, *relations: str) -> list[int]:
        return [n for n, arc in enumerate(self._arcs) if arc.head == head and arc.relation.startswith(relations)]

    def _verb_group(self, place: int, tense: str) -> dict[int, str]:
        word, arc = self._words[place], self._arcs[place]
        head = arc.head if arc.relation.startswith(("aux", "cop")) and arc.head is not None else place
        subject = self._subject(head)
        is_negated = self._words[place + 1 : place + 2] == ["not"]
        # The rest of the verb group follows a subject that the verb has moved past, and a negation.
        last = self._last_of(subject) if subject is not None and place < subject and self._opens(place, head) else place
        last += self._words[last + 1 : last + 2] == ["not"]
        if word in ("will", "shall"):
            return {} if tense == "future" else self._without_will(place, last, head, subject, tense)
        if self._tags[place] == "MD":
            new = _MODALS[tense].get(word)
            if new is None or (word == "must" and is_negated) or (new == "had to" and last != place):
                return {}
            return self._spread(place, last, new)
        verb = "be" if word == "'s" else lemmatize(word, "VBD" if self._tags[place] == "VBN" else self._tags[place])
        if word == "do" and subject is None and (place == 0 or self._tags[place - 1] in (",", ".", "UH", "CC")):
            return {}  # a command
        if tense == "future":
            return self._spread(place, last, "will" if verb == "do" and head != place else f"will {verb}")
        new = self._agreeing(verb, tense, subject, self._tags[place])
        return {} if new == word else {place: new}

    def _without_will(self, place: int, last: int, head: int, subject: int | None, tense: str) -> dict[int, str]:
        verb = next((n for n in range(place + 1, len(self._words)) if self._tags[n] == "VB"), None)
        if verb is None:
            return {}
        is_auxiliary = self._words[verb] == "be" or verb != head
        if last != place and not is_auxiliary:
            return {place: self._agreeing("do", tense, subject, "MD")}
        new = self._agreeing(self._words[verb], tense, subject, "MD")
        return {place: new, verb: ""} if is_auxiliary else {place: "", verb: new}

    def _spread(self, place: int, last: int, words: str) -> dict[int, str]:
        first, _, rest = words.partition(" ")
        if last == place or not rest:
            return {place: words}
        kept = "not" if self._words[last] == "not" else self._written[last]
        return {place: first, last: f"{kept} {rest}"}

    def _opens(self, place: int, head: int) -> bool:
        return self._words[-1] == "?" and not self._dependents(head, "expl") and (place != head or place < 2)

    def _subject(self, head: int) -> int | None:
        """A conjunct may share the subject of the first, and a relative pronoun stands for its noun."""
        arc = self._arcs[head]
        subjects = self._dependents(head, "nsubj", "csubj")
        if arc.head is not None:
            is_relative = arc.relation.startswith("acl") and all(self._tags[n][0] == "W" for n in subjects)
            if is_relative:
                return arc.head
            if not subjects and arc.relation == "conj":
                subjects = self._dependents(arc.head, "nsubj", "csubj")
        return subjects[0] if subjects else None

    def _last_of(self, head: int) -> int:
        while later := [
            n for n, arc in enumerate(self._arcs) if arc.head == head and n > head and arc.relation != "punct"
        ]:
            head = later[-1]
        return head

    def _agreeing(self, verb: str, tense: str, subject: int | None, own_tag: str) -> str:
        if subject is None:
            person = PLURAL if own_tag == "VBP" else THIRD
        elif self._tags[subject] in ("NNS", "NNPS") or self._dependents(subject, "conj"):
            person = PLURAL
        else:
            person = person_of(self._words[subject])
        return next(form for form, persons in finite_forms(verb, tense).items() if persons & person)
