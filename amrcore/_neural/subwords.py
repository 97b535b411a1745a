"""One way to a working tokenizer, in both major versions of ``tokenizers``: transformers still needs the older."""

from __future__ import annotations

from typing import Any

from tokenizers import Tokenizer


def tokenizer_from(definition: str) -> Any:
    """From the text of a ``tokenizer.json``, with no padding and no truncation."""
    tokenizer: Any = Tokenizer.from_str(definition)
    if hasattr(tokenizer, "compile"):
        tokenizer.padding = tokenizer.truncation = None
    else:
        tokenizer.no_padding()
        tokenizer.no_truncation()
    return ready(tokenizer)


def ready(tokenizer: Tokenizer) -> Any:
    """From version 1 on, only a compiled tokenizer encodes."""
    return tokenizer.compile() if hasattr(tokenizer, "compile") else tokenizer
