"""All that is learnt from aligned sentences: the rule tables and the synthetic rule model."""

from __future__ import annotations

import gzip
import json
from dataclasses import dataclass, field, fields
from pathlib import Path
from typing import NamedTuple

from amrcore.learn import LinearModel
from amrcore.model_folder import read_json, write_json
from generation.transducer._counts import Counts

_TABLES_FILE = "rules.json.gz"
_SYNTHETIC_FILE = "synthetic.json.gz"
_CORRECTIONS_FILE = "corrections.json"


def _write_quickly(path: Path, value: object) -> None:
    # Every retraining writes these files, and gzip's highest level takes several times as long.
    path.write_bytes(gzip.compress(json.dumps(value, separators=(",", ":")).encode(), compresslevel=4, mtime=0))


class Correction(NamedTuple):
    """Words that replace a fragment's usual ones: all of them if ``exclusive``, else those of the same word class."""

    text: str
    tag: str
    exclusive: bool
    by_person: bool


@dataclass
class Grammar:
    """A wording is a concept realisation's text and its tag, joined by a tab."""

    wordings: Counts = field(default_factory=Counts)  # fragment: wording. The thesis's lex
    matches: Counts = field(default_factory=Counts)  # fragment of several nodes: "", for each place where it fitted
    forms: Counts = field(default_factory=Counts)  # lemma: wording
    basic: Counts = field(default_factory=Counts)  # fragment and slots: wording and arrangement
    abstract: Counts = field(default_factory=Counts)  # tag and slots: arrangement
    placements: Counts = field(default_factory=Counts)  # role in context: placement. Its left_lex and right_lex
    orders: Counts = field(default_factory=Counts)  # two arguments on one side: whether the first comes first
    openings: Counts = field(default_factory=Counts)  # context: the words that open the phrase
    tags: Counts = field(default_factory=Counts)  # context: the realisation's tag
    choices: Counts = field(default_factory=Counts)  # fragment in context: wording
    mentions: Counts = field(default_factory=Counts)  # context: whether a re-entrancy or an entity's type has a word
    synthetic: LinearModel = field(default_factory=LinearModel)
    corrections: dict[str, Correction] = field(default_factory=dict)

    def _tables(self) -> dict[str, Counts]:
        values = {entry.name: getattr(self, entry.name) for entry in fields(self)}
        return {name: value for name, value in values.items() if isinstance(value, Counts)}

    def copy(self) -> Grammar:
        tables = {name: Counts(table.rows) for name, table in self._tables().items()}
        return Grammar(**tables, synthetic=LinearModel(self.synthetic.weights), corrections=dict(self.corrections))

    def write(self, folder: Path) -> None:
        _write_quickly(folder / _TABLES_FILE, {name: table.rows for name, table in self._tables().items()})
        _write_quickly(folder / _SYNTHETIC_FILE, self.synthetic.weights)
        write_json(folder / _CORRECTIONS_FILE, self.corrections)

    @classmethod
    def read(cls, folder: Path) -> Grammar:
        return cls(
            **{name: Counts(rows) for name, rows in read_json(folder / _TABLES_FILE).items()},
            synthetic=LinearModel(read_json(folder / _SYNTHETIC_FILE)),
            corrections={key: Correction(*value) for key, value in read_json(folder / _CORRECTIONS_FILE).items()},
        )
