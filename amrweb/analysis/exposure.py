"""Which texts a model version has been trained on. A score on those says nothing about new text."""

import re
from collections.abc import Iterator, Sequence
from pathlib import Path

from amrcore.formats import decode_text
from amrcore.open_data import open_data_file
from amrweb.engines import specs
from amrweb.training.learnt import corrections_learnt
from amrweb.versions.models import ModelVersion
from annotation.texts import text_key

_OPEN_CORPUS = re.compile(r"(?:train|silver|dev|test)/[\w-]+\.amr")
_SENTENCE_LINE = re.compile(r"(?m)^# ::(?:snt|tok) (.*)")
_OWN_SOURCE = "corrections in "


def learnt_texts(version: ModelVersion, sources: Sequence[str]) -> tuple[set[str], list[str]]:
    """The keys of the texts that it is known to have learnt, and its card's ``sources`` that are not at hand."""
    corrections = corrections_learnt(version)
    keys, unchecked = set(corrections.keys), []
    for source in sources:
        if path := _at_hand(source):
            keys.update(_keys_in(path))
        elif (
            not corrections.complete if source.startswith(_OWN_SOURCE) else not source.startswith(("text/", "lexicon/"))
        ):
            unchecked.append(source)
    return keys, unchecked


def _at_hand(source: str) -> Path | None:
    if packaged := next((spec.corpora[source] for spec in specs() if source in spec.corpora), None):
        return packaged
    return open_data_file(f"amr/{source}") if _OPEN_CORPUS.fullmatch(source) else None


def _keys_in(path: Path) -> Iterator[str]:
    """Reading the graphs too would take half a minute."""
    return map(text_key, _SENTENCE_LINE.findall(decode_text(path.read_bytes())))
