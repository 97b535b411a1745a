"""GUM's documents with their entities, from its CoNLL-U files, and our split of them."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path

from parsing.neural._coreference._text import Mention

_BRACKET = re.compile(r"\((\d+)[^()]*(\))?|(\d+)\)")
_FOLDS = {3: "dev", 7: "test"}
_FOLD_COUNT = 8


@dataclass
class GumDocument:
    """Sentences, and the mentions of each entity. Words are numbered through the document."""

    name: str
    sentences: list[list[str]] = field(default_factory=list)
    entities: dict[str, list[Mention]] = field(default_factory=dict)

    @property
    def chains(self) -> list[list[Mention]]:
        """The entities that are mentioned more than once."""
        return [mentions for mentions in self.entities.values() if len(mentions) > 1]


def read_split(folder: Path) -> dict[str, list[GumDocument]]:
    """Of every eight documents of a genre, in order of name, the fourth is ``dev`` and the eighth is ``test``."""
    split: dict[str, list[GumDocument]] = {"train": [], "dev": [], "test": []}
    for path in sorted(folder.glob("*.conllu")):
        documents = sorted(read_gum(path.read_text(encoding="utf-8")), key=lambda document: document.name)
        for index, document in enumerate(documents):
            split[_FOLDS.get(index % _FOLD_COUNT, "train")].append(document)
    return split


def read_gum(text: str) -> Iterator[GumDocument]:
    """Yield the documents of one file."""
    for part in re.split(r"(?m)^# newdoc id = ", text)[1:]:
        name, _, body = part.partition("\n")
        document, offset = GumDocument(name.strip()), 0
        for block in body.split("\n\n"):
            if rows := [line.split("\t") for line in block.split("\n") if line.partition("\t")[0].isdecimal()]:
                for entity, start, end in _spans(rows):
                    mention = Mention(offset + start, offset + end, offset + _head(rows, start, end))
                    document.entities.setdefault(entity, []).append(mention)
                document.sentences.append([row[1] for row in rows])
                offset += len(rows)
        yield document


def _spans(rows: list[list[str]]) -> Iterator[tuple[str, int, int]]:
    starts: dict[str, list[int]] = {}
    for index, row in enumerate(rows):
        brackets = next((item for item in row[9].split("|") if item.startswith("Entity=")), "")
        for opened, at_once, closed in _BRACKET.findall(brackets):
            if at_once:
                yield opened, index, index + 1
            elif opened:
                starts.setdefault(opened, []).append(index)
            elif starts.get(closed):
                yield closed, starts[closed].pop(), index + 1


def _head(rows: list[list[str]], start: int, end: int) -> int:
    """Find the syntactic head. A coordination's is its conjunction, as in AMR, or it would share its first member's."""
    roots = [index for index in range(start, end) if not start < int(rows[index][6]) <= end]
    head = next((index for index in roots if rows[index][7] != "punct"), roots[0])
    members = {str(index + 1) for index in range(start, end) if rows[index][6:8] == [str(head + 1), "conj"]}
    return next((index for index in range(start, end) if rows[index][7] == "cc" and rows[index][6] in members), head)
