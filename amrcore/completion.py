"""Complete concepts and roles, and find a word's senses, from a scheme and a model's vocabulary."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Iterator, Mapping, Sequence
from itertools import chain

from amrcore.abilities.assistance import Vocabulary
from amrcore.align import shipped_derivations
from amrcore.english import lemmas
from amrcore.frames import Frames
from amrcore.graph import invert_role, strip_sense
from amrcore.scheme import Scheme, load_scheme

__all__ = ["Completer"]

_ARGUMENTS = {f":ARG{number}": "" for number in range(7)}
_NEXT_FREE = (":op", ":snt")
_NUMBERED_FIRST = {"and": ":op", "or": ":op", "name": ":op", "multi-sentence": ":snt"}


class Completer:
    """Knows a list of frames and a vocabulary, either of which may be empty.

    Roles, attributes, entity types and the language are those of ``scheme``, which is AMR's for English by default.
    Pass its `Scheme.frames` as ``frames``.

    >>> frames = {"give-01": {":ARG0": "giver"}, "give-up-07": {":ARG0": "abandoner"}}
    >>> completer = Completer(frames, Vocabulary(("girl",), ()))
    >>> completer.concepts("gi"), completer.senses("gave up")
    (['girl', 'give-01', 'give-up-07'], ['give-up-07', 'give-01'])
    """

    def __init__(self, frames: Frames, vocabulary: Vocabulary, *, scheme: Scheme | None = None) -> None:
        self.frames = frames
        self.vocabulary = vocabulary
        self.scheme = scheme = scheme or load_scheme("amr", propbank=frames)
        learnt = (concept for concept in vocabulary.concepts if concept not in scheme.definition.remove)
        known = dict.fromkeys((*learnt, *scheme.concepts, *scheme.entity_types, *frames))
        self._rank = {concept: rank for rank, concept in enumerate(known)}
        self._sorted = sorted((concept.lower(), concept) for concept in known)

    def concepts(self, typed: str) -> list[str]:
        """The concepts that spell a word or its lemma, then those that start so; in each group the commonest first."""
        start = "-".join(typed.lower().split())
        if not start:
            return list(self._rank)
        exact = [each for stem in self._stems(start) for each in self._by_rank(self._with_stem(stem))]
        longer = self._by_rank(self._starting(start))
        derived = [each for stem in self._derived(start) for each in self._by_rank(self._with_stem(stem))]
        return list(dict.fromkeys((*exact, *longer, *derived)))

    def entity_types(self, typed: str) -> list[str]:
        """The types of named entities that start so, then those that hold it."""
        start = "-".join(typed.lower().split())
        fitting = (name for name in self.scheme.entity_types if start in name)
        return sorted(fitting, key=lambda name: not name.startswith(start))

    def values(self, typed: str, role: str) -> list[str]:
        """The values of the attribute ``role`` that start so, then those that hold it. Another role has none."""
        attribute, start = self.scheme.attributes.get(role), typed.strip().lower()
        fitting = (value for value in attribute.values if start in value.lower()) if attribute else ()
        return sorted(fitting, key=lambda value: (value.lower() != start, not value.lower().startswith(start)))

    def senses(self, word: str) -> list[str]:
        """The frames of a word in any form, of the words that it derives from, and then of its phrasal verbs."""
        whole = strip_sense("-".join(word.lower().split()))
        stems = [*self._stems(whole), *self._derived(whole)]
        found = [each for stem in stems for each in sorted(self._with_stem(stem))]
        found += [each for stem in stems for each in self._starting(f"{stem}-")]
        if " " in word.strip():
            found += [each for stem in self._stems(whole.partition("-")[0]) for each in sorted(self._with_stem(stem))]
        return [each for each in dict.fromkeys(found) if strip_sense(each) != each]

    def roles(self, typed: str, concept: str = "") -> dict[str, str]:
        """Roles that start so, with what they mean under a concept. A whole role also gives its inverse."""
        start = ":" + typed.strip().removeprefix(":").lower()
        arguments: Mapping[str, str] = self.frames.get(concept, {})
        if not arguments and (not concept or strip_sense(concept) != concept):
            arguments = dict.fromkeys((":ARG0", ":ARG1", ":ARG2"), "")
        scheme = self.scheme
        numbered = {family[:-1]: meaning for family, meaning in scheme.families.items() if family[:-1] in _NEXT_FREE}
        first = {role: numbered[role]} if (role := _NUMBERED_FIRST.get(concept, "")) in numbered else arguments
        # A model also learns its data's slips and dialects, which are offered only to someone who starts to type them.
        learnt = {
            role: "" if scheme.has_role(role) else "known to the model, but not an AMR role"
            for role in self.vocabulary.roles
            if (scheme.has_role(role) and role not in scheme.definition.tolerated_roles)
            or (scheme.name == "amr" and len(start) > 2 and role[-1].isalnum())
        }
        known = dict(first)
        for role, meaning in chain(scheme.roles.items(), numbered.items(), _ARGUMENTS.items(), learnt.items()):
            known.setdefault(role, meaning)
        found = {role: meaning for role, meaning in known.items() if role.lower().startswith(start)}
        for role in known:
            inverse = invert_role(role)
            if start.startswith(role.lower()) and inverse.lower().startswith(start) and role not in numbered:
                found[inverse] = f"the inverse of {role}"
        return dict(sorted(found.items(), key=lambda item: item[0].lower() != start))

    def _starting(self, start: str) -> Iterator[str]:
        for index in range(bisect_left(self._sorted, (start, "")), len(self._sorted)):
            folded, concept = self._sorted[index]
            if not folded.startswith(start):
                return
            yield concept

    def _with_stem(self, stem: str) -> Iterator[str]:
        return (concept for concept in self._starting(stem) if stem in (concept.lower(), strip_sense(concept).lower()))

    def _by_rank(self, concepts: Iterator[str]) -> list[str]:
        return sorted(concepts, key=self._rank.__getitem__)

    def _stems(self, word: str) -> Sequence[str]:
        """Of "gave-up", only the first part is inflected."""
        first, hyphen, rest = word.partition("-")
        forms = (first, *lemmas(first)) if self.scheme.is_english else (first,)
        return [lemma + hyphen + rest for lemma in dict.fromkeys(forms)] if first else []

    def _derived(self, word: str) -> list[str]:
        derivations = shipped_derivations() if self.scheme.is_english else {}
        return [source for stem in self._stems(word) for source in derivations.get(stem, ())]
