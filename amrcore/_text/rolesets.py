"""PropBank's rolesets, from the open data folder."""

from __future__ import annotations

import json
import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any


def read_rolesets(open_data: Path) -> Iterator[tuple[str, dict[str, Any]]]:
    """Each PropBank roleset, under its name as AMR spells it. There is none if the folder lacks the file."""
    path = open_data / "lexicon" / "propbank-rolesets.jsonl"
    lines = path.read_text(encoding="utf-8").splitlines() if path.is_file() else ()
    return ((re.sub(r"[._]", "-", roleset["id"]), roleset) for roleset in map(json.loads, filter(str.strip, lines)))
