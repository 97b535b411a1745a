"""Tables derived from the open word lists: the frames, and the concepts that a word is related to."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path

from amrcore._text.rolesets import read_rolesets
from amrcore.frames import built_in_frames
from amrcore.graph import is_symbol, strip_sense


def read_word_lists(open_data: Path | None) -> tuple[list[str], dict[str, list[str]]]:
    """Give all frames, and for a word the concepts of other spellings (``teacher``: ``teach-01``)."""
    if open_data is None:
        return [], {}
    folder = open_data / "lexicon"
    frames = list(built_in_frames())
    rolesets = {
        frame: [alias.lower().replace("_", "-") for alias, _ in roleset["aliases"]]
        for frame, roleset in read_rolesets(open_data)
        if frame in built_in_frames()
    }
    senses = defaultdict(list)
    for frame in frames:
        senses[strip_sense(frame)].append(frame)

    related: dict[str, list[str]] = defaultdict(list)
    for line in listed_lines(folder / "verbalization-list-v1.06.txt"):
        action, word, _, *fragment = line.split()
        if action != "DO-NOT-VERBALIZE":
            related[word] += [part for part in fragment if part[0].isalpha()]
    for line in listed_lines(folder / "morph-verbalization-v1.01.txt"):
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


def read_adjectival_frames(open_data: Path | None) -> frozenset[str]:
    """The frames that PropBank has only for adjectives."""
    rolesets = read_rolesets(open_data) if open_data else ()
    adjectival = (frame for frame, roleset in rolesets if {part for _, part in roleset["aliases"]} == {"j"})
    return frozenset(adjectival).intersection(built_in_frames())


def listed_lines(path: Path) -> Iterator[str]:
    """A word list's lines without its comments, or none if the file is absent."""
    if path.is_file():
        lines = path.read_text(encoding="utf-8").splitlines()
        yield from (line for line in lines if line.strip() and not line.startswith("#"))
