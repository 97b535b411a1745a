"""The scheme that a corpus's graphs are checked, completed and edited by."""

import json
from collections import deque

from amrcore.frames import usable_frames
from amrcore.language import ENGLISH
from amrcore.scheme import Definition, Scheme, definition_from_table, load_scheme
from annotation.models import Corpus
from annotation.schemes.models import SchemeRevision

_loaded: deque[tuple[tuple[str, str, str], Scheme]] = deque(maxlen=16)


def scheme_of(corpus: Corpus | None) -> Scheme:
    """A corpus's built-in scheme with its additions, in its language. With no corpus, AMR's for English.

    It is the same object until one of those changes.
    """
    key = (corpus.scheme, corpus.language, corpus.scheme_digest) if corpus else ("amr", ENGLISH, "")
    frames = usable_frames()
    for kept_key, scheme in list(_loaded):
        if kept_key == key and scheme.propbank is frames:
            return scheme
    scheme = load_scheme(key[0], language=key[1], propbank=frames)
    if corpus and corpus.scheme_digest:
        revision = corpus.scheme_revisions.filter(digest=corpus.scheme_digest).first()
        if revision is None:  # the corpus has just been deleted
            return scheme
        scheme = scheme.extended(Definition(name="own").followed_by(additions_in(revision)))
    _loaded.append((key, scheme))
    return scheme


def additions_in(revision: SchemeRevision | None) -> Definition:
    return definition_from_table(json.loads(revision.table)) if revision else Definition()
