"""Editing the metadata of documents and sentences, and finding them by it."""

import json
import re
from collections.abc import Mapping, Sequence
from functools import reduce
from operator import or_

from django.db.models import Q, TextField
from django.db.models.functions import Cast
from django.db.models.lookups import IContains

from amrcore.errors import InputError
from annotation.documents.outline import NEW_PARAGRAPH, OF_THE_DOCUMENT
from annotation.filtering import contains
from annotation.models import Document

_KEY = re.compile(r"(?!.*::)[^\s:#=]\S{0,99}")
# A file writes these for the record itself.
_RESERVED = frozenset({"snt", "tok", "alignments", "node", "root", "edge", NEW_PARAGRAPH})


def changed(pairs: Sequence[Sequence[str]], changes: Mapping[str, str | None]) -> list[list[str]]:
    """Set some keys and remove those that are None. The others stay, so two people's changes do not undo each other."""
    metadata = {pair[0]: pair[1] for pair in pairs}
    for key, value in changes.items():
        if value is None:
            metadata.pop(key, None)
            continue
        if key not in metadata and not (_KEY.fullmatch(key) and key.isprintable()):
            raise InputError(f"'{key}' cannot be a key: write one word, such as speaker or genre")
        if key not in metadata and (key in _RESERVED or key.startswith(OF_THE_DOCUMENT)):
            raise InputError(f"'{key}' cannot be a key: files use it for something else")
        metadata[key] = " ".join(value.splitlines()).strip()
    return [list(pair) for pair in metadata.items()]


def has_metadata(wanted: str, column: str = "metadata") -> Q:
    """The condition that a column of pairs has this text anywhere, or with ``key=value``, that pair."""
    key, is_pair, value = (part.strip() for part in wanted.partition("="))
    # SQLite stores JSON with escapes, whose case it cannot know, and PostgreSQL without.
    spellings = set()
    for case in (str, str.lower, str.upper, str.title):
        for escapes in (True, False):
            pair = json.dumps([key, case(value)], ensure_ascii=escapes)
            anywhere = json.dumps(case(wanted), ensure_ascii=escapes)[1:-1]
            spellings.update([pair if value else pair[:-2], anywhere] if is_pair else [anywhere])
    return reduce(or_, (Q(IContains(Cast(column, TextField()), each)) for each in sorted(spellings)))


def is_described(wanted: str, path: str = "") -> Q:
    """The condition on sentences, reached by ``path``, that they or their document have this metadata.

    A document's name counts as its ``doc``.
    """
    if not wanted:
        return Q()
    key, is_pair, value = (part.strip() for part in wanted.partition("="))
    named = Q(name=value) if is_pair and key == "doc" else contains("name", wanted)
    documents = Document.objects.filter(has_metadata(wanted) | named)
    return has_metadata(wanted, f"{path}metadata") | Q(**{f"{path}document__in": documents})
