"""A labelled dependency parser: arc-standard transitions, a beam, and hashed features."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from pathlib import Path

import numpy as np

from amrcore._text.markup import is_markup
from amrcore.english._dependency_features import ACTION_TEMPLATES, LABEL_TEMPLATES, compile_templates, word_attributes
from amrcore.english._tagger import MODEL
from amrcore.english._transitions import Factor, arcs_of, search
from amrcore.english._values import Dependency
from amrcore.model_folder import ModelCard

DEPENDENCY_MODEL = MODEL / "dependencies"

_NO_GOLD = np.zeros((0, 4), dtype=np.int64)


@dataclass(frozen=True)
class DependencyParser:
    """The relations, the weights of actions and of labels, and the beam's width."""

    relations: Sequence[str]
    actions: Factor
    labels: Factor
    width: int

    @classmethod
    def load(cls, folder: Path) -> DependencyParser:
        """Read a model folder."""
        with np.load(folder / "weights.npz") as arrays:
            actions = Factor(compile_templates(ACTION_TEMPLATES), arrays["actions"].astype(np.int16))
            labels = Factor(compile_templates(LABEL_TEMPLATES), arrays["labels"].astype(np.int16))
            return cls(arrays["relations"].tolist(), actions, labels, ModelCard.read(folder).settings["width"])

    def save(self, folder: Path, card: ModelCard) -> None:
        """Write a model folder."""
        folder.mkdir(exist_ok=True)
        actions, labels = (factor.weights.astype(np.int8) for factor in (self.actions, self.labels))
        np.savez_compressed(folder / "weights.npz", relations=self.relations, actions=actions, labels=labels)
        card.write(folder)

    def parse(self, words: Sequence[str], tags: Sequence[str]) -> list[Dependency]:
        """A tree over the words. Markup is passed over, and then hung on a neighbour as punctuation."""
        if not words:
            return []
        # The shipped AMR parsers learnt from trees in which a tag with an @ anywhere is a word.
        kept = [index for index, word in enumerate(words) if "@" in word or not is_markup(word)] or [0]
        table = word_attributes([words[index] for index in kept], [tags[index] for index in kept])
        states, best, _ = search(table, self.actions, self.labels, self.width, _NO_GOLD, 0)
        found = dict.fromkeys(kept, Dependency(None, "root"))
        for head, child, label in arcs_of(states, best):
            found[kept[child]] = Dependency(kept[head], self.relations[label])
        tree, neighbour = [], kept[0]
        for index in range(len(words)):
            neighbour = index if index in found else neighbour
            tree.append(found.get(index) or Dependency(neighbour, "punct"))
        return tree


@cache
def shipped_parser() -> DependencyParser:
    """The dependency parser in the package."""
    return DependencyParser.load(DEPENDENCY_MODEL)
