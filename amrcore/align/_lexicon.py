"""Which concepts a word is derived from, by ISI's verbalisation lists and PropBank's aliases."""

from __future__ import annotations

import json
import re
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path

from amrcore.errors import TrainingError
from amrcore.graph import strip_sense

Derivations = Mapping[str, Sequence[str]]
"""For a lemma, the stems of other concepts that it can evoke: ``death`` gives ``die``."""


def read_derivations(open_data: Path | None, base: Derivations) -> Derivations:
    """Add what the open data's word lists say to a table. Lists that the folder lacks are passed over."""
    table = {word: set(stems) for word, stems in base.items()}
    readers = {"morph-verbalization*": _morphology, "verbalization-list*": _verbalization, "*rolesets.jsonl": _aliases}
    for pattern, read_line in readers.items():
        for path in sorted((open_data / "lexicon").glob(pattern)) if open_data else ():
            for number, line in enumerate(path.read_text(encoding="utf-8", errors="replace").splitlines(), 1):
                try:
                    pairs = list(read_line(line.lower())) if line.strip() and not line.startswith("#") else []
                except (KeyError, TypeError, ValueError) as error:
                    raise TrainingError(f"{path}, line {number}: this entry cannot be read") from error
                for word, stem in pairs:
                    if word != stem and word.isalpha():
                        table.setdefault(word, set()).add(stem)
    return {word: sorted(stems) for word, stems in sorted(table.items())}


def _morphology(line: str) -> Iterator[tuple[str, str]]:
    verb, *nouns = re.findall(r'"([^"]+)"', line)
    return ((noun, verb) for noun in nouns)


def _verbalization(line: str) -> Iterator[tuple[str, str]]:
    if match := re.match(r"(?:maybe-)?verbalize (\S+) to (.+)", line):
        for part in match[2].split():
            if part[0].isalpha() and part not in ("person", "thing"):
                yield match[1], strip_sense(part)


def _aliases(line: str) -> Iterator[tuple[str, str]]:
    roleset = json.loads(line)
    stem = roleset["id"].rpartition(".")[0].replace("_", "-")
    return ((alias, stem) for alias, part_of_speech in roleset["aliases"] if part_of_speech != "l")
