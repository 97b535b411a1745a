"""Agreement between annotators, and with the reviewed version. A job scores each pair of revisions once."""

from collections.abc import Iterable, Iterator
from dataclasses import astuple, dataclass
from itertools import combinations, groupby

from django.db import transaction
from django.db.models import Exists, OuterRef, Q, QuerySet

from amrcore.difference import compare
from amrcore.score import Counts
from amrweb.graphs.values import Json
from amrweb.jobs.running import Claim
from annotation.models import Annotation, Revision, Sentence, State
from annotation.team.models import PairScore

_BATCH = 50


@dataclass(frozen=True)
class Meeting:
    """Two annotations of a sentence. ``second`` is None for the reviewed one, and the counts until they are scored."""

    sentence: int
    first: str
    second: str | None
    revisions: tuple[int, int]
    blind: bool
    triples: Counts | None
    spans: Counts | None


def meetings(sentences: QuerySet[Sentence]) -> Iterator[Meeting]:
    """Every pair of submitted annotations, and each of them with the reviewed one."""
    stored = PairScore.objects.filter(sentence__in=sentences).values_list("first", "second", "triples", "spans")
    scores = {(first, second): (Counts(*triples), Counts(*spans)) for first, second, triples, spans in stored}
    submitted = Annotation.objects.exclude(submitted=None).exclude(annotator=None)
    another = Exists(submitted.filter(sentence=OuterRef("sentence")).exclude(pk=OuterRef("pk")))
    rows = (
        submitted.filter(another | Q(sentence__state=State.REVIEWED), sentence__in=sentences)
        .order_by("sentence_id", "annotator__username")
        .values_list("sentence", "sentence__state", "sentence__current", "annotator__username", "submitted", "sealed")
    )
    for (sentence, state, current), group in groupby(rows, key=lambda row: row[:3]):
        works = [row[3:] for row in group]
        for (first, own, own_sealed), (second, other, other_sealed) in combinations(works, 2):
            counts = scores.get((own, other), (None, None))
            yield Meeting(sentence, first, second, (own, other), own_sealed and other_sealed, *counts)
        for name, own, sealed in works:
            if state == State.REVIEWED and own != current:
                yield Meeting(sentence, name, None, (own, current), sealed, *scores.get((own, current), (None, None)))


def summary(scored: Iterable[Meeting]) -> Json:
    """Micro-averages, as Smatch has them over a corpus. A score is None where there was nothing to score."""
    scored = list(scored)
    triples = sum((meeting.triples for meeting in scored if meeting.triples), Counts())
    spans = sum((meeting.spans for meeting in scored if meeting.spans), Counts())
    sentences = {meeting.sentence for meeting in scored}
    return {
        "sentences": len(sentences),
        "blind": len(sentences - {meeting.sentence for meeting in scored if not meeting.blind}),
        "smatch": None if triples.empty else triples.f1,
        "alignment_f1": None if spans.empty else spans.f1,
    }


def score_corpus(claim: Claim) -> Json:
    """Score the pairs that have no score. The result holds no score, because every member can read it."""
    sentences = Sentence.objects.filter(corpus=claim.job.corpus)
    wanted = list({each.revisions: each.sentence for each in meetings(sentences) if each.triples is None}.items())
    for start in range(0, len(wanted), _BATCH):
        batch = wanted[start : start + _BATCH]
        revisions = Revision.objects.filter(pk__in=[pk for pair, _ in batch for pk in pair])
        records = {revision.pk: revision.record() for revision in revisions.select_related("annotation__sentence")}
        scores = []
        for (first, second), sentence in batch:
            if first in records and second in records:
                difference = compare(records[first], records[second])
                counts = {"triples": astuple(difference.smatch), "spans": astuple(difference.spans)}
                scores.append(PairScore(sentence_id=sentence, first_id=first, second_id=second, **counts))
        done = start + len(batch)
        with transaction.atomic():
            claim.report(f"Compared {done:,} of {len(wanted):,} pairs", done / len(wanted))
            # A sentence may have been deleted meanwhile.
            kept = set(sentences.filter(pk__in=[sentence for _, sentence in batch]).values_list("pk", flat=True))
            PairScore.objects.bulk_create([each for each in scores if each.sentence_id in kept], ignore_conflicts=True)
    return {"compared": len(wanted)}
