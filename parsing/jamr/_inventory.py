"""What candidates are made from besides the lexicon: frames, derivations, and the types of named entities."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from amrcore.graph import invert_role, is_inverted, is_symbol, strip_sense
from parsing._common.fragments import Fragment
from parsing.jamr._lexicon import Lexicon

_ENTITY_TYPES_TRIED = 8


@dataclass
class Inventory:
    """``senses`` has the frames of each lemma, and ``derivations`` the fragments that word lists give a word."""

    senses: dict[str, list[str]] = field(default_factory=dict)
    derivations: dict[str, list[Fragment]] = field(default_factory=dict)
    entity_types: list[str] = field(default_factory=list)

    @classmethod
    def from_word_lists(cls, open_data: Path | None) -> Inventory:
        """Read those of the open word lists that are there."""
        inventory = cls()
        inventory._add_frames(line[0] for line in _rows(open_data, "propbank-amr-frames-arg-descr.txt"))
        derived = [
            (word, fragment)
            for action, word, _, *parts in (row for row in _rows(open_data, "verbalization-list-v1.06.txt") if row[3:])
            if action != "DO-NOT-VERBALIZE" and (fragment := _chain(parts))
        ]
        for row in _rows(open_data, "morph-verbalization-v1.01.txt"):
            pairs = re.findall(r'::DERIV-(\S+) "([^"]+)"', " ".join(row))
            for frame in inventory.senses.get(pairs[0][1], [])[:1] if pairs else ():
                derived += [(noun, _noun_of(frame, kind)) for kind, noun in pairs[1:]]
        for word, fragment in dict.fromkeys(derived):
            inventory.derivations.setdefault(word, []).append(fragment)
        return inventory

    def extended(self, lexicon: Lexicon, taught: Sequence[Fragment]) -> Inventory:
        """With the lexicon's frames, and the commonest entity types both in it and in the ``taught`` fragments."""
        inventory = Inventory(dict(self.senses), self.derivations)
        common = (fragment for fragment, count in lexicon.totals.most_common() if count > 1)
        inventory._add_frames(label for fragment in (*common, *taught) for label in fragment.labels)
        types = (*_commonest_entity_types(lexicon.totals), *_commonest_entity_types(taught))
        inventory.entity_types = list(dict.fromkeys(types))
        return inventory

    def _add_frames(self, labels: Iterable[str]) -> None:
        for label in dict.fromkeys(labels):
            if (lemma := strip_sense(label)) != label and label[0].isalpha() and is_symbol(label):
                self.senses[lemma] = sorted({*self.senses.get(lemma, ()), label})

    def to_json(self) -> dict[str, Any]:
        derivations = {word: [fragment.text for fragment in own] for word, own in self.derivations.items()}
        return {"senses": self.senses, "derivations": derivations, "entity_types": self.entity_types}

    @classmethod
    def from_json(cls, stored: dict[str, Any]) -> Inventory:
        derivations = {word: [Fragment.read(text) for text in own] for word, own in stored["derivations"].items()}
        return cls(stored["senses"], derivations, stored["entity_types"])


def _commonest_entity_types(fragments: Iterable[Fragment]) -> list[str]:
    """A type counts once for each different name, which is how likely a new name is to have it."""
    named = (fragment for fragment in dict.fromkeys(fragments) if (0, ":name", 1) in fragment.edges)
    return [label for label, _ in Counter(f.labels[0] for f in named).most_common(_ENTITY_TYPES_TRIED)]


def _noun_of(frame: str, kind: str) -> Fragment:
    is_actor = kind.endswith("ACTOR")
    return Fragment(("person", frame), (False, False), ((1, ":ARG0", 0),)) if is_actor else Fragment.concept(frame)


def _chain(parts: list[str]) -> Fragment | None:
    """Read ``person :ARG0-of play-11 :ARG2 piano``, in which each role belongs to the concept before it."""
    labels, roles = parts[::2], parts[1::2]
    if len(labels) == len(roles) or not all(map(is_symbol, labels)) or "-" in labels[:-1]:
        return None
    edges = (
        (number + 1, invert_role(role), number) if is_inverted(role) else (number, role, number + 1)
        for number, role in enumerate(roles)
    )
    return Fragment(tuple(labels), tuple(not label[0].isalpha() for label in labels), tuple(sorted(edges)))


def _rows(open_data: Path | None, name: str) -> Iterator[list[str]]:
    if open_data is not None and (path := open_data / "lexicon" / name).is_file():
        rows = map(str.split, path.read_text(encoding="utf-8", errors="replace").splitlines())
        yield from (row for row in rows if row and not row[0].startswith("#"))
