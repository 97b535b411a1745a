"""Numbers for the words, the target symbols and the tree labels."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, field

from parsing.sbmt._transforms import X

ROOT, ROOT_ROLE, END = range(3)
"""The symbols round a whole AMR. ``ROOT`` is the AMR model's root concept, and begins the n-gram model's sentence."""
WHOLE, KEPT, GOAL = range(3)
"""The labels X, that of a rule that keeps its variable's label, and that of a finished parse."""


class Numbering:
    """Numbers strings in the order in which they come."""

    def __init__(self, texts: Iterable[str] = ()) -> None:
        self.texts = list(texts)
        self.numbers = {text: number for number, text in enumerate(self.texts)}

    def __len__(self) -> int:
        return len(self.texts)

    def add(self, text: str) -> int:
        number = self.numbers.get(text)
        if number is None:
            number = self.numbers[text] = len(self.texts)
            self.texts.append(text)
        return number


@dataclass(frozen=True)
class Vocabulary:
    words: Numbering = field(default_factory=Numbering)
    symbols: Numbering = field(default_factory=lambda: Numbering(["~ROOT", ":~ROOT", "~END"]))
    labels: Numbering = field(default_factory=lambda: Numbering([X, "KEPT", "GOAL"]))

    def stored(self) -> dict[str, list[str]]:
        return {"words": self.words.texts, "symbols": self.symbols.texts, "labels": self.labels.texts}

    @classmethod
    def restored(cls, stored: dict[str, list[str]]) -> Vocabulary:
        return cls(Numbering(stored["words"]), Numbering(stored["symbols"]), Numbering(stored["labels"]))
