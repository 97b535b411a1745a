"""Running a query: the index narrows it in the database, and only a pattern has to read graphs."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any

from django.db.models import BigIntegerField, ExpressionWrapper, F, Lookup, Q, QuerySet

from amrcore.formats import read_graph
from amrcore.graph import Graph
from amrcore.pattern import Budget, Label, Pattern, find_matches
from amrweb.accounts.models import User
from annotation.access import blind_sentences
from annotation.documents.metadata import is_described
from annotation.filtering import has_text
from annotation.models import Annotation, Revision, Sentence, State
from annotation.search.models import TERM_LENGTH, Posting, Term, TermKind
from annotation.search.query import ANY_WARNING, Query

MOST_CHARACTERS = 4_000_000
"""Of PENMAN, read for one request."""
MOST_STEPS = 3_000_000
_BATCH = 500
_MOST_NARROWINGS = 8


def searchable(user: User, corpora: Iterable[int], *, narrowed: bool = False) -> QuerySet[Annotation]:
    """Each person's annotation that the user may see, and the suggestion of a sentence that has none of those.

    Say that they will be ``narrowed`` by postings, and the corpus is hidden from the planner by adding 0 to it.
    SQLite takes a corpus for a few rows, and would try every posting for each of its sentences.
    """
    blind = Q(sentence__in=blind_sentences(user).values("pk"))
    own = Annotation.objects.filter(annotator=user).values("sentence")
    openly = ~blind & (Q(annotator__isnull=False) | Q(standing=F("sentence__current")))
    blindly = blind & (Q(annotator=user) | (Q(annotator=None) & ~Q(sentence__in=own)))
    corpus = F("sentence__corpus_id") + 0 if narrowed else F("sentence__corpus_id")
    annotations = Annotation.objects.alias(corpus=ExpressionWrapper(corpus, BigIntegerField()))
    return annotations.filter(openly | blindly, corpus__in=corpora)


def candidates(user: User, query: Query, *needed: Q) -> QuerySet[Annotation]:
    """The annotations that fit a query, but for the shape of its pattern, in order. Each `has_label` may be needed."""
    terms = [*needed, *(_narrowings(query.pattern) if query.pattern else ())]
    if query.concept:
        terms.insert(0, has_label(query.concept, TermKind.CONCEPT))
    if query.warnings:
        codes = Q() if ANY_WARNING in query.warnings else Q(value__in=query.warnings)
        terms.append(_has_term(Term.objects.filter(codes, kind=TermKind.WARNING)))
    if query.role:
        terms.append(has_label(query.role, TermKind.ROLE))
    found = searchable(user, query.corpora, narrowed=bool(terms)).filter(*terms, has_text(query.text, "sentence__"))
    found = found.filter(is_described(query.metadata, "sentence__"))
    if query.states:
        found = found.filter(standing__state__in=query.states)
    if query.annotator:
        found = found.filter(annotator__username=query.annotator)
    return found.order_by(F("corpus"), "sentence__position")


@dataclass(frozen=True)
class Found:
    """Sentence ids in order, and pairs of a sentence and a revision that fits, if the search needed those.

    If a pattern search had to stop early, ``resume`` is the sentence to go on from.
    """

    sentences: list[int]
    hits: list[tuple[int, int]] | None = None
    resume: int | None = None


def find_sentences(user: User, query: Query, start: Sentence | None = None) -> Found:
    """The sentences that have an annotation which fits, from ``start`` on."""
    annotations = candidates(user, query)
    if query.needs_annotation:
        rows = list(annotations.filter(_from(start, "sentence__")).values_list("sentence", "standing"))
        hits, resume = scan(rows, fits(query.pattern)) if query.pattern else (rows, None)
        return Found(list(dict(hits)), hits, resume)
    fitting = has_text(query.text) & is_described(query.metadata)
    if query.states:
        # Not by the stored state, which would tell of hidden work.
        unparsed = fitting & ~Q(pk__in=searchable(user, query.corpora).values("sentence"))
        fitting = Q(pk__in=annotations.values("sentence")) | (unparsed if State.UNPARSED in query.states else Q())
    sentences = Sentence.objects.filter(fitting, _from(start), corpus__in=query.corpora)
    return Found(list(sentences.order_by("corpus_id", "position").values_list("pk", flat=True)))


def fits(pattern: Pattern) -> Callable[[Graph], bool]:
    """A test of graphs, whose calls share one budget."""
    budget = Budget(MOST_STEPS)
    return lambda graph: next(find_matches(pattern, graph, budget), None) is not None


def scan(rows: list[tuple[int, int]], test: Callable[[Graph], bool]) -> tuple[list[tuple[int, int]], int | None]:
    """Give the pairs of a sentence and a revision whose graph passes, and the first sentence left unread."""
    passed: list[tuple[int, int]] = []
    characters, previous = 0, None
    for first in range(0, len(rows), _BATCH):
        batch = rows[first : first + _BATCH]
        texts = dict(Revision.objects.filter(pk__in=[revision for _, revision in batch]).values_list("pk", "penman"))
        for sentence, revision in batch:
            if characters > MOST_CHARACTERS and sentence != previous:
                return passed, sentence
            if revision in texts:  # or it has just been deleted
                characters, previous = characters + len(texts[revision]), sentence
                if test(read_graph(texts[revision])):
                    passed.append((sentence, revision))
    return passed, None


def has_label(label: Label, *kinds: TermKind) -> Q:
    """The condition on annotations that they have such a label."""
    return _has_term(terms_like(label, *kinds))


def terms_like(label: Label, *kinds: TermKind) -> QuerySet[Term]:
    exact = Q(value__in=[pieces[0][:TERM_LENGTH] for pieces in label.alternatives if len(pieces) == 1])
    wild = [
        "%".join(re.sub(r"[%_!]", r"!\g<0>", piece) for piece in pieces) for pieces in label.alternatives if pieces[1:]
    ]
    return Term.objects.filter(Q(exact, *(_Like(F("value"), each) for each in wild), _connector=Q.OR), kind__in=kinds)


class _Like(Lookup):
    """Django's own lookups have no wildcard in the middle, and SQLite's regular expressions may backtrack."""

    def as_sql(self, compiler: Any, connection: Any) -> tuple[str, tuple[Any, ...]]:
        column, column_parameters = self.process_lhs(compiler, connection)
        pattern, pattern_parameters = self.process_rhs(compiler, connection)
        return f"{column} LIKE {pattern} ESCAPE '!'", (*column_parameters, *pattern_parameters)


def _has_term(terms: QuerySet[Term]) -> Q:
    return Q(pk__in=Posting.objects.filter(term__in=terms).values("annotation"))


def _narrowings(pattern: Pattern) -> list[Q]:
    """What a graph must have for the pattern to have a chance. Nodes come first, since they are rarer than roles."""
    needed: list[tuple[Label, tuple[TermKind, ...]]] = [
        (node.label, (TermKind.CONCEPT,) if node.concept else (TermKind.CONCEPT, TermKind.CONSTANT))
        for node in pattern.nodes
        if not node.label.is_anything
    ]
    needed += [(edge.forward | edge.backward, (TermKind.ROLE,)) for edge in pattern.edges]
    telling = [(label, kinds) for label, kinds in dict.fromkeys(needed) if (":", "") not in label.alternatives]
    return [has_label(label, *kinds) for label, kinds in telling[:_MOST_NARROWINGS]]


def _from(start: Sentence | None, path: str = "") -> Q:
    if start is None:
        return Q()
    # On annotations, corpus is the name that `searchable` gives it.
    return Q(corpus__gt=start.corpus_id) | Q(corpus=start.corpus_id, **{f"{path}position__gte": start.position})
