"""Builds the package's table of frames: ``python -m amrcore._frame_table OPEN_DATA``.

ISI's list says which frames and roles AMR uses, and PropBank's frame files describe the roles.
"""

from __future__ import annotations

import sys
from pathlib import Path

from amrcore._text.rolesets import read_rolesets
from amrcore.frames import _FILE, _TABLE, read_frames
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


if __name__ == "__main__":
    write_json(_TABLE, build(Path(sys.argv[1])))
