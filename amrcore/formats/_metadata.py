"""The comment lines above a graph, as every PENMAN-based format writes them."""

from __future__ import annotations

import re

from amrcore.record import Record
from amrcore.sentence import Sentence

RESERVED_KEYS = frozenset({"snt", "tok", "alignments", "node", "root", "edge", "amrweb"})
"""Keys that stand for a record's own fields, and so are never in its ``metadata``."""


def one_line(text: str) -> str:
    """Put a space for every character that some reader takes as the end of a line."""
    return re.sub(r"[\n\r\v\f\0\x1c-\x1e\x85\u2028\u2029]", " ", text).strip()


def token_line(sentence: Sentence) -> str:
    """Give the ``::tok`` value. A space inside a token becomes ``_``, so that the tokens keep their numbers."""
    return " ".join(re.sub(r"[\s\0]", "_", word) or "_" for word in sentence.words)


def comment(key: str, value: str) -> str:
    """Give one metadata line."""
    return f"# ::{key} {value}".rstrip(" ") + "\n"


def header(record: Record) -> str:
    """Give the lines for the id, the sentence, its tokens and the other metadata."""
    others = {key: value for key, value in record.metadata.items() if key not in RESERVED_KEYS}
    lines = [_metadata_line("id", others.pop("id"))] if "id" in others else []
    if record.sentence is not None:
        lines += [comment("snt", one_line(record.sentence.text)), comment("tok", token_line(record.sentence))]
    return "".join(lines + [_metadata_line(key, value) for key, value in others.items()])


def _metadata_line(key: str, value: str) -> str:
    # Unchanged, a '::word' in the value would be read as another key.
    return comment(re.sub(r"[\s\0]|^:|^$", "_", key), re.sub(r"(?<!\S)::(?=[^\s:])", ":: ", one_line(value)))
