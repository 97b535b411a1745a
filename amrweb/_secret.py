"""The secret key of one installation."""

import os
import secrets
import tempfile
from pathlib import Path

from filelock import FileLock


def secret_key(home: Path) -> str:
    """Read the key in the home folder. The first process to ask makes it, readable by its owner alone."""
    path = home / "secret-key"
    with FileLock(home / "secret-key.lock"):
        if not path.exists():
            descriptor, draft = tempfile.mkstemp(dir=home)
            with os.fdopen(descriptor, "w") as file:
                file.write(secrets.token_urlsafe(50))
            Path(draft).replace(path)
        return path.read_text().strip()
