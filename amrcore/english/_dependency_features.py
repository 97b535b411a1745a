"""The dependency parser's features.

A template joins up to four atoms. ``s0``, ``s1`` and ``s2`` are the stack from its top, ``b0`` to ``b2`` the buffer.
After one of those, ``l`` and ``ll`` are its two leftmost children, ``r`` and ``rr`` its rightmost, ``e`` the first word
of its phrase, and ``<`` and ``>`` its neighbours in the sentence. After the dot come ``w`` word, ``t`` tag, ``c``
cluster, ``p`` coarse tag, ``x`` ending and capital, ``n`` the next landmark, ``L`` label, ``nl`` and ``nr`` the number
of children on a side, and ``Ll`` and ``Lr`` the set of their labels.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import lru_cache
from zlib import crc32

import numpy as np
from numpy.typing import NDArray

from amrcore.english._clusters import cluster_key, describe
from amrcore.english._transitions import ATOMS, WORD_ATTRIBUTES

ACTION_TEMPLATES = """
s0.w s0.t s0.c s0.w+s0.t s1.w s1.t s1.c s1.w+s1.t b0.w b0.t b0.c b0.w+b0.t b1.w b1.t s2.t s2.w s0.x+s0.t s1.x+s1.t
s0.w+s1.w s0.t+s1.t s0.w+s0.t+s1.t s0.t+s1.w+s1.t s0.c+s1.c s0.c+s1.t s0.t+s1.c s0.c+s1.w s0.w+s1.c s0.x+s1.x
s0.t+b0.t s0.w+b0.w s0.w+b0.t s0.t+b0.w s0.c+b0.c s0.c+b0.t s0.t+b0.c s1.t+s0.p+b0.w s1.w+s0.p+b0.p s1.c+s0.p+b0.c
s0.t+b0.t+b1.t s1.t+s0.t+b0.t s0.w+b0.t+b1.t s1.t+s0.w+b0.t s2.t+s1.t+s0.t s2.p+s1.p+s0.p+b0.p s1.p+s0.p+b0.p+b1.p
s0.p+b0.p+b1.p+b2.p s0.t+b0.w+b1.t s0.t+b0.t+b1.w s0.c+b0.t+b1.c s2.w+s1.p+s0.p s2.p+s1.w+s0.p s2.c+s1.p+s0.c
s1.t+s0.t+s0l.t s1.t+s0.t+s0r.t s1.t+s0.t+s1l.t s1.t+s0.t+s1r.t s1.p+s0.p+s0l.L+s1r.L s1.p+s0.p+s0l.L+s1l.L
s1.w+s0l.w s1.c+s0l.w s1.t+s0l.w+s0.p s1.p+s0l.w+s0.w s1.p+s0l.w+s0.c s1.c+s0l.w+s0.c s1.w+s0l.L+s0.p s1l.w+s0l.w+s0.p
s2.w+s1.p+s0l.w s2.p+s1.p+s0l.w s2.c+s1.p+s0l.w s1l.w+s1.p+s0.t s1.p+s0ll.w+s0.p s1r.w+s1.p+s0.p s0r.w+s0.p+b0.p
s0.w+s0l.L s0.w+s0r.L s1.w+s1l.L s1.w+s1r.L s0.t+s0l.L+s0ll.L s0.t+s0r.L+s0rr.L s1.t+s1l.L+s1ll.L s1.t+s1r.L+s1rr.L
s0.t+s0l.t+s0ll.t s1.t+s1r.t+s1rr.t s0.t+s0.Ll s0.t+s0.Lr s1.t+s1.Ll s1.t+s1.Lr s0.w+s0.Ll s0.w+s0.Lr s1.w+s1.Lr
s1.t+s0.t+s0.Ll s1.p+s0.p+s1.Ll s1.p+s0.p+s1.Lr s0.p+s0.Ll+b0.t s0.p+s0.Lr+b0.t s0.t+s0.nl s0.w+s0.nr s1.t+s1.nr
distance+s0.t+s1.t distance+s0.w distance+s1.w distance+s1.p+s0l.L gap+s0.t+b0.t gap+s0.p+b0.w
s0e.w+s0.p+s1.p s0e.t+s0.t+s1.t s1e.w+s1.p+s0.p s1e.t+s1.p+s0e.t+s0.p s0e.w+s0.p+b0.t
s1.p+s1>.p+s0<.p+s0.p s1<.p+s1.p+s0.p+s0>.p s0.p+s1.p+s0.n s0.p+b0.t+b0.n s0l.L+s0.p+b0.w+b0.n s1.p+s0.p+b0.p+b1.n
""".split()

LABEL_TEMPLATES = """
s0.w s1.w s0.c s1.c s0.t+s1.t s0.x+s0.p s1.x+s1.p s0.w+s1.p s1.w+s0.p s0.c+s1.p s1.c+s0.p s0.w+s1.w
s0l.w+s0.p+s1.p s1l.w+s1.p+s0.p s0.Ll+s0.t s1.Ll+s1.t s1.Lr+s1.p+s0.p s0.Lr+s0.p s0.Ll+s1.p+s0.p s1.w+s0l.L
distance+s0.p+s1.p s0.p+s1.p+b0.t s2.t+s1.p+s0.p s1r.w+s1.p s0ll.w+s0.t s1.p+s0e.t+s0.p
""".split()

_LANDMARKS = ("VB", "MD", "CC", "IN", "TO", "W", ",", ".", ":")


def compile_templates(templates: Sequence[str]) -> NDArray[np.int64]:
    """Each template as a seed and the indexes of four atoms."""
    rows = [[_hash(template), *map(ATOMS.index, template.split("+")), 0, 0, 0][:5] for template in templates]
    return np.array(rows, dtype=np.int64)


def word_attributes(words: Sequence[str], tags: Sequence[str]) -> NDArray[np.int64]:
    """A row for each word, after one empty row and before three."""
    table = np.zeros((len(words) + 4, len(WORD_ATTRIBUTES)), dtype=np.int64)
    rows = []
    landmark = 0
    for word, tag in zip(reversed(words), reversed(tags), strict=True):
        attributes = _attributes(word, tag)
        rows.append((*attributes, landmark))
        if tag.startswith(_LANDMARKS):
            landmark = attributes[1]
    table[1 : len(words) + 1] = rows[::-1]
    return table


@lru_cache(maxsize=50_000)
def _attributes(word: str, tag: str) -> tuple[int, ...]:
    key, (cluster, _) = cluster_key(word), describe(word)
    kind = str(cluster) if cluster >= 0 else tag
    return tuple(map(_hash, (key, tag, kind, tag[:2], f"{key[-2:]} {word[:1].isupper()}")))


def _hash(text: str) -> int:
    return crc32(text.encode(errors="replace"))
