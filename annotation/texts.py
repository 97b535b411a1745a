"""Knowing a text again. Keys are stored, and decide the held-out slice, so they must never change."""

import hashlib
import unicodedata


def text_key(text: str) -> str:
    """Sixteen hex digits that are the same for texts that differ only in case, spacing or punctuation.

    >>> text_key("Owls don't hunt.") == text_key("owls do n’t  hunt") != text_key("Owls hunt.")
    True
    """
    folded = unicodedata.normalize("NFKC", text).casefold()
    letters = "".join(filter(str.isalnum, folded)) or "".join(folded.split())
    return hashlib.sha256(letters.encode(errors="replace")).hexdigest()[:16]
