"""Builds the package's table of frames: ``python -m amrcore._frame_table OPEN_DATA``.

ISI's list says which frames and roles AMR uses, and PropBank's frame files describe the roles.
"""

from __future__ import annotations

import json
import re
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from amrcore.frames import _FILE, _TABLE, read_frames
from amrcore.model_folder import write_json


def read_rolesets(open_data: Path) -> Iterator[tuple[str, dict[str, Any]]]:
    """Each PropBank roleset, under its name as AMR spells it. There is none if the folder lacks the file."""
    path = open_data / "lexicon" / "propbank-rolesets.jsonl"
    lines = path.read_text(encoding="utf-8").splitlines() if path.is_file() else ()
    return ((re.sub(r"[._]", "-", roleset["id"]), roleset) for roleset in map(json.loads, filter(str.strip, lines)))


def build(open_data: Path) -> dict[str, dict[str, str]]:
    """Each frame's roles, with their descriptions."""
    described = {
        frame: {f":ARG{role['n']}": role["descr"].strip() for role in roleset["roles"]}
        for frame, roleset in read_rolesets(open_data)
    }
    listed = read_frames((open_data / _FILE).read_text(encoding="utf-8"))
    return {
        frame: {role: described.get(frame, {}).get(role) or meaning for role, meaning in roles.items()}
        for frame, roles in listed.items()
    }


if __name__ == "__main__":
    write_json(_TABLE, build(Path(sys.argv[1])))
