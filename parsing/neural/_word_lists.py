"""Tables derived from the open word lists: the frames, and the concepts that a word is related to."""

from __future__ import annotations

import json
import re
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path

from amrcore.graph import is_symbol, strip_sense


def read_word_lists(open_data: Path | None) -> tuple[list[str], dict[str, list[str]]]:
    """Give all frames, and for a word the concepts of other spellings (``teacher``: ``teach-01``)."""
    if open_data is None:
        return [], {}
    folder = open_data / "lexicon"
    frames = [line.split()[0] for line in _lines(folder / "propbank-amr-frames-arg-descr.txt")]
    rolesets = {
        re.sub(r"[._]", "-", roleset["id"]): [alias.lower().replace("_", "-") for alias, _ in roleset["aliases"]]
        for roleset in map(json.loads, _lines(folder / "propbank-rolesets.jsonl"))
        if ["2019", "+"] in roleset.get("amr", ())
    }
    frames = list(dict.fromkeys((*frames, *rolesets)))
    senses = defaultdict(list)
    for frame in frames:
        senses[strip_sense(frame)].append(frame)

    related: dict[str, list[str]] = defaultdict(list)
    for line in _lines(folder / "verbalization-list-v1.06.txt"):
        action, word, _, *fragment = line.split()
        if action != "DO-NOT-VERBALIZE":
            related[word] += [part for part in fragment if part[0].isalpha()]
    for line in _lines(folder / "morph-verbalization-v1.01.txt"):
        verb, *nouns = re.findall(r'"([^"]+)"', line)
        for noun in nouns:
            related[noun] += senses.get(verb, [])
    for frame, aliases in rolesets.items():
        for alias in aliases:
            related[alias].append(frame)

    others = {
        word: [concept for concept in dict.fromkeys(concepts) if strip_sense(concept) != word and is_symbol(concept)]
        for word, concepts in related.items()
    }
    return [frame for frame in frames if is_symbol(frame)], {word: found for word, found in others.items() if found}


def _lines(path: Path) -> Iterator[str]:
    if path.is_file():
        lines = path.read_text(encoding="utf-8").splitlines()
        yield from (line for line in lines if line.strip() and not line.startswith("#"))
