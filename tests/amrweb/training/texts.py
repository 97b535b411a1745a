"""Texts on either side of the held-out slice."""

from itertools import product

from amrweb.training.holding_out import in_slice
from annotation.texts import text_key

_WORDS = ["".join(letters) for letters in product("bcdfgh", "aeiou", "klmnpr", "aeiou")]
HELD = [text for word in _WORDS if in_slice(text_key(text := f"Owls {word}."))]
TAUGHT = [text for word in _WORDS if not in_slice(text_key(text := f"Owls {word}."))]
