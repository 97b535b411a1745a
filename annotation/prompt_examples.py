"""A corpus's finished graphs, as examples for a language model."""

from __future__ import annotations

import copy
from collections.abc import Iterable
from itertools import islice

from django.db.models import QuerySet

from amrcore.graph import Graph
from amrcore.graph_kind import GraphKind
from amrcore.record import Record
from amrcore.sentence import Sentence
from amrcore.similarity import TextIndex, text_of
from amrweb.accounts.models import User
from annotation.models import CORRECTED, Corpus, Revision
from annotation.team.looks import note_shown
from annotation.texts import text_key

# Each job indexes them anew, so that it never shows what has been withdrawn or blinded since the last.
_MOST_INDEXED = 20_000
_SPARE = 5


class CorpusExamples:
    """Finds the finished graphs that are most like an input.

    Blind sentences are left out whoever asks, since any parse may become a suggestion that every member sees.
    With no ``user`` the result is stored, as a suggestion or a score is. Then the input's own text is left out too,
    since the model would only copy its graph.
    """

    def __init__(self, corpus: Corpus, user: User | None) -> None:
        self._corpus, self._user = corpus, user
        self._hidden: frozenset[str] = frozenset()
        self._indexes: dict[bool, tuple[TextIndex, list[tuple[int, str]]]] = {}

    def without(self, texts: Iterable[str]) -> CorpusExamples:
        """The same, but for the sentences with these texts."""
        narrowed = copy.copy(self)
        narrowed._hidden = frozenset(map(text_key, texts))
        return narrowed

    def __call__(self, item: Sentence | Graph, count: int) -> list[Record]:
        index, rows = self._index(of_graphs=isinstance(item, Graph))
        text = text_of(item)
        own = text_key(text)
        hidden = self._hidden if self._user else self._hidden | {own}
        ranked = (rows[place] for place in index.ranked(text) if rows[place][1] not in hidden)
        keys = dict(islice(ranked, count + _SPARE))
        # Asked again, since a long job's index may be out of date.
        revisions = self._visible().select_related("annotation__sentence").in_bulk(keys)
        records = ((pk, revisions[pk].record()) for pk in keys if pk in revisions)
        chosen = dict(islice(((pk, record) for pk, record in records if record.kind == GraphKind.AMR), count))
        if self._user and (copied := [pk for pk in chosen if keys[pk] == own]):
            note_shown(self._user, copied)
        return list(chosen.values())

    def _visible(self) -> QuerySet[Revision]:
        finished = self._corpus.sentences.filter(blind=False, state__in=CORRECTED).order_by()
        return Revision.objects.filter(pk__in=finished.values("current"))

    def _index(self, *, of_graphs: bool) -> tuple[TextIndex, list[tuple[int, str]]]:
        if of_graphs not in self._indexes:
            columns = "pk", "annotation__sentence__text_key", "penman" if of_graphs else "annotation__sentence__text"
            rows = list(self._visible().order_by("-pk").values_list(*columns)[:_MOST_INDEXED])
            self._indexes[of_graphs] = TextIndex(row[2] for row in rows), [row[:2] for row in rows]
        return self._indexes[of_graphs]
