"""Builds the package's tables of frames: ``python -m amrcore._frame_table OPEN_DATA``.

ISI's list says which frames and roles AMR uses, and PropBank's frame files describe the roles.
"""

from __future__ import annotations

import re
import sys
from pathlib import Path

from amrcore._text.rolesets import read_rolesets
from amrcore.frames import _FILE, _LATER_TABLE, _TABLE, read_frames
from amrcore.model_folder import write_json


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


def build_later(open_data: Path) -> dict[str, dict[str, str]]:
    """The rolesets of PropBank's frame files that ISI's list lacks, or has with fewer roles."""
    listed, later = build(open_data), {}
    for frame, roleset in read_rolesets(open_data):
        roles = {f":ARG{role['n']}": role["descr"].strip() for role in roleset["roles"] if role["n"].isdigit()}
        if re.search(r"-\d+$", frame) and (frame not in listed or roles.keys() - listed[frame].keys()) and roles:
            later[frame] = dict(sorted({**listed.get(frame, {}), **roles}.items(), key=lambda role: int(role[0][4:])))
    return later


if __name__ == "__main__":
    write_json(_TABLE, build(Path(sys.argv[1])))
    write_json(_LATER_TABLE, build_later(Path(sys.argv[1])))
