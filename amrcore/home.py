"""Where a user's own data lives."""

from __future__ import annotations

import os
from pathlib import Path

from platformdirs import user_data_path

__all__ = ["amrweb_home"]


def amrweb_home() -> Path:
    """``AMRWEB_HOME`` as an absolute path, or the platform's user data folder. It may not exist yet."""
    named = os.environ.get("AMRWEB_HOME")
    return Path(named).expanduser().absolute() if named else user_data_path("amrweb", appauthor=False)
