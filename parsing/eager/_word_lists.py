"""What the open word lists add, where they are at hand: the frames' arguments, and the frames of derived words."""

from __future__ import annotations

import re
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path

from amrcore.formats import decode_text
from amrcore.frames import read_frames
from amrcore.graph import is_symbol, strip_sense


@dataclass
class WordLists:
    """``arguments`` has each frame's ARG numbers, and ``derived`` has ``painter``: ``person :ARG0-of paint-01``."""

    arguments: dict[str, str] = field(default_factory=dict)
    derived: dict[str, str] = field(default_factory=dict)

    @cached_property
    def first_senses(self) -> dict[str, str]:
        """The frame with the lowest number for each verb."""
        return {strip_sense(frame): frame for frame in sorted(self.arguments, reverse=True)}

    @classmethod
    def read(cls, open_data: Path | None) -> WordLists:
        """Read whichever of the lists the open data folder has."""

        def text(name: str) -> str:
            path = open_data and open_data / "lexicon" / name
            return decode_text(path.read_bytes()) if path and path.is_file() else ""

        frames = read_frames(text("propbank-amr-frames-arg-descr.txt"))
        lists = cls({frame: "".join(role[4:] for role in roles) for frame, roles in frames.items() if is_symbol(frame)})
        verbalizations = r"^VERBALIZE (\S+) TO ((?:person|thing) :ARG\d-of )?([a-z-]+-\d\d)\s*$"
        for word, above, frame in re.findall(verbalizations, text("verbalization-list-v1.06.txt"), re.MULTILINE):
            lists.derived.setdefault(word, above + frame)
        for verb, noun in re.findall(r'VERB "(\S+)" ::DERIV-NOUN "(\S+)"', text("morph-verbalization-v1.01.txt")):
            if verb in lists.first_senses:
                lists.derived.setdefault(noun, lists.first_senses[verb])
        return lists
