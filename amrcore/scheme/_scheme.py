"""The scheme that checks, completion and edits are given."""

from __future__ import annotations

import re
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property

from amrcore.frames import Frames, later_frames
from amrcore.language import ENGLISH, checked_language, is_english
from amrcore.scheme._definition import Attribute, Definition, Reification

_ARGUMENT = r":ARG\d"
_ABSTRACT = re.compile(r".+-9\d")
_WILDCARDS = {"#": r"[1-9]\d*", "*": "[a-z-]+"}


@dataclass(frozen=True, repr=False)
class Scheme:
    """All that a project's graphs may use, for text in one language. `load_scheme` makes one.

    ``definition`` is the sum of a scheme's files. ``propbank`` has the frames that AMR uses, which a scheme draws on
    as its ``lexicon`` says. ``language`` is the text's tag: English checks and lemmas are for English alone.

    >>> from amrcore.scheme import load_scheme
    >>> umr = load_scheme("umr")
    >>> umr.has_role(":actor"), umr.attributes[":refer-person"].values[:3]
    (True, ('1st', '2nd', '3rd'))
    >>> "sleep-01" in umr.frames, "sleep-01" in umr.in_language("nv").frames
    (True, False)
    """

    definition: Definition
    propbank: Frames
    language: str = ENGLISH

    def __repr__(self) -> str:
        return f"<Scheme {self.name} for {self.language}>"

    def extended(self, definition: Definition) -> Scheme:
        """This scheme with the entries and removals of ``definition``, whatever that says it extends."""
        return replace(self, definition=self.definition.followed_by(definition))

    def in_language(self, language: str) -> Scheme:
        """This scheme for text in the language with that tag."""
        return replace(self, language=checked_language(language))

    @property
    def name(self) -> str:
        """What its last file calls it."""
        return self.definition.name

    @property
    def is_english(self) -> bool:
        """Whether the text is English."""
        return is_english(self.language)

    @property
    def attributes(self) -> Mapping[str, Attribute]:
        """The roles that take their constants from a list."""
        return self.definition.attributes

    @property
    def entity_types(self) -> tuple[str, ...]:
        """The concepts that named entities have."""
        return self.definition.entity_types

    @property
    def concepts(self) -> tuple[str, ...]:
        """The concepts that stand for no word of their own, such as ``date-entity``."""
        return self.definition.concepts

    @cached_property
    def roles(self) -> Mapping[str, str]:
        """Each role and attribute with its meaning, apart from ``:ARGn`` and the `families`."""
        plain = {role: meaning for role, meaning in self.definition.roles.items() if role not in self.families}
        return plain | {role: each.description or plain.get(role, "") for role, each in self.attributes.items()}

    @cached_property
    def families(self) -> Mapping[str, str]:
        """The roles that end in ``#`` for any number or in ``*`` for any word, with their meanings."""
        return {role: meaning for role, meaning in self.definition.roles.items() if role[-1] in _WILDCARDS}

    @cached_property
    def reifications(self) -> tuple[Reification, ...]:
        """Every way to turn an edge into a concept. A role's first is its usual one."""
        return tuple(row for rows in self.definition.reifications.values() for row in rows)

    @cached_property
    def frames(self) -> Frames:
        """Every roleset that applies, with its roles: the scheme's own, PropBank's, and those of its reifications."""
        definition = self.definition
        frames = {**self.propbank, **later_frames()} if definition.all_of_propbank else self.propbank
        if not self._uses_propbank:
            frames = {name: roles for name, roles in frames.items() if _ABSTRACT.fullmatch(name)}
        if definition.remove:
            frames = {name: roles for name, roles in frames.items() if name not in definition.remove}
        implied = {
            row.concept: {row.source_role: f"what has the {row.role}", row.target_role: f"the {row.role}"}
            for row in self.reifications
            if row.concept not in frames
        }
        own = {name: roleset.roles for name, roleset in definition.rolesets.items()}
        return {**frames, **implied, **own} if implied or own else frames

    def has_role(self, role: str, concept: str = "") -> bool:
        """Tell whether ``role``, not inverted, may be used: anywhere, or by the roleset of ``concept``."""
        return (
            role in self.roles
            or self._family.fullmatch(role) is not None
            or role in self.definition.tolerated_roles
            or (bool(concept) and role in self.frames.get(concept, ()))
        )

    def must_list(self, concept: str) -> bool:
        """Tell whether a sense or numbered arguments on ``concept`` are a fault if `frames` lacks it.

        They are not in a language that the scheme has no lexicon for, unless the concept is abstract, as ``have-91``.
        """
        return self._uses_propbank or self.definition.lexicon == "own" or _ABSTRACT.fullmatch(concept) is not None

    @property
    def _uses_propbank(self) -> bool:
        lexicon = self.definition.lexicon or "english"
        return lexicon == "propbank" or (lexicon == "english" and self.is_english)

    @cached_property
    def _family(self) -> re.Pattern[str]:
        return re.compile(
            "|".join([_ARGUMENT, *(re.escape(role[:-1]) + _WILDCARDS[role[-1]] for role in self.families)])
        )
