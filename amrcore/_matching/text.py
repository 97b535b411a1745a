"""A sentence as it is compared with a reference."""

import re

_DETACHED_CLITIC = re.compile(r"(?<=\S) (n't|'(?:s|re|ve|ll|d|m))(?![\w'])")


def compared_text(text: str) -> str:
    """Give text in lower case, with straight apostrophes and its clitics joined."""
    return _DETACHED_CLITIC.sub(r"\1", " ".join(text.lower().replace("’", "'").split()))
