"""What one scheme file says."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from typing import TypeVar

from amrcore.graph import Node, unquote

_Value = TypeVar("_Value")


@dataclass(frozen=True)
class Reification:
    """``x role y`` says the same as ``(concept :source_role x :target_role y)``."""

    role: str
    concept: str
    source_role: str
    target_role: str


@dataclass(frozen=True)
class Attribute:
    """A role whose constants come from a closed list. With ``concepts``, it may also lead to a concept."""

    values: tuple[str, ...]
    description: str = ""
    concepts: bool = False

    def allows(self, node: Node) -> bool:
        """Tell whether the attribute may lead to ``node``. A value's case and quotes make no difference."""
        return unquote(node.label).lower() in map(str.lower, self.values) if node.constant else self.concepts


@dataclass(frozen=True)
class Roleset:
    """A word's sense, with what each of its roles means."""

    roles: Mapping[str, str]
    description: str = ""


@dataclass(frozen=True)
class Definition:
    """The entries of a scheme file. Roles have their colon, and each field is one of the file's keys.

    ``extends`` names a built-in scheme or another file. ``lexicon`` and ``all_of_propbank`` are None where the file
    leaves them to the scheme that it extends.
    """

    name: str = ""
    extends: str = ""
    lexicon: str | None = None
    all_of_propbank: bool | None = None
    remove: tuple[str, ...] = ()
    skipped_checks: tuple[str, ...] = ()
    tolerated_roles: tuple[str, ...] = ()
    entity_types: tuple[str, ...] = ()
    concepts: tuple[str, ...] = ()
    roles: Mapping[str, str] = field(default_factory=dict)
    attributes: Mapping[str, Attribute] = field(default_factory=dict)
    replaced_roles: Mapping[str, str] = field(default_factory=dict)
    reifications: Mapping[str, tuple[Reification, ...]] = field(default_factory=dict)
    rolesets: Mapping[str, Roleset] = field(default_factory=dict)

    def followed_by(self, later: Definition) -> Definition:
        """One definition that does what this one and then ``later`` do.

        What ``later`` removes goes first. Its entries then replace those of the same name, but an attribute's values
        are added to those that it has.

        >>> first, later = Definition(roles={":size": "", ":hue": ""}), Definition(remove=(":hue",))
        >>> first.followed_by(later).roles
        {':size': ''}
        """
        gone = set(later.remove)

        def listed(own: Iterable[str], more: Iterable[str]) -> tuple[str, ...]:
            return tuple(dict.fromkeys((*(name for name in own if name not in gone), *more)))

        def mapped(own: Mapping[str, _Value], more: Mapping[str, _Value]) -> dict[str, _Value]:
            return {**{name: value for name, value in own.items() if name not in gone}, **more}

        attributes = mapped(self.attributes, {})
        for role, new in later.attributes.items():
            old = attributes.get(role, new)
            values = tuple(dict.fromkeys((*old.values, *new.values)))
            attributes[role] = Attribute(values, new.description or old.description, old.concepts or new.concepts)
        reifications = {
            role: kept
            for role, rows in self.reifications.items()
            if (kept := tuple(row for row in rows if row.concept not in gone))
        }
        return replace(
            self,
            name=later.name or self.name,
            lexicon=later.lexicon or self.lexicon,
            all_of_propbank=self.all_of_propbank if later.all_of_propbank is None else later.all_of_propbank,
            remove=tuple(dict.fromkeys((*self.remove, *later.remove))),
            skipped_checks=listed(self.skipped_checks, later.skipped_checks),
            tolerated_roles=listed(self.tolerated_roles, later.tolerated_roles),
            entity_types=listed(self.entity_types, later.entity_types),
            concepts=listed(self.concepts, later.concepts),
            roles=mapped(self.roles, later.roles),
            attributes=attributes,
            replaced_roles=mapped(self.replaced_roles, later.replaced_roles),
            reifications=mapped(reifications, later.reifications),
            rolesets=mapped(self.rolesets, later.rolesets),
        )
