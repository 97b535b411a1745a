"""Parsing a corpus's sentences in a worker."""

from collections.abc import Iterator

from django.db import transaction
from django.db.models import Q, QuerySet

from amrcore.errors import AmrError
from amrweb.graphs.values import Json
from amrweb.jobs.running import Claim
from amrweb.training.loading import load_active
from amrweb.training.serving import serving
from annotation.models import Sentence, State
from annotation.saving import save_suggestion

_BATCH = 10


def suggest(claim: Claim) -> Json:
    """Parse the unparsed sentences and, to refresh, those that have only another model's suggestion.

    With ``same_engine``, parse only those that have a suggestion of this engine's other versions.
    """
    asked, wanted = claim.job.arguments, Q(state=State.UNPARSED)
    if asked["refresh"]:
        version = serving("parse", asked["engine"], corpus=claim.job.corpus)
        stale = Q(state=State.SUGGESTED, current__version__isnull=False) & ~Q(current__version=version)
        wanted = stale & Q(current__version__engine=version.engine) if asked.get("same_engine") else wanted | stale
    sentences = Sentence.objects.filter(wanted, corpus=claim.job.corpus)
    errors = [error for _, error in parse_sentences(claim, sentences)]
    return {"parsed": errors.count(None), "failed": len(errors) - errors.count(None)}


def parse_sentences(
    claim: Claim, sentences: QuerySet[Sentence], *, start: float = 0
) -> Iterator[tuple[Sentence, AmrError | None]]:
    """Store a suggestion or an error for each sentence, while progress goes from ``start`` to 1."""
    ids = list(sentences.values_list("pk", flat=True))
    if not ids:
        return
    claim.report("Loading the parser", start)
    version, parser = load_active("parse", claim.job.arguments["engine"], corpus=claim.job.corpus)
    for first in range(0, len(ids), _BATCH):
        # Asked again, because a person or another job may have dealt with some meanwhile.
        batch = list(sentences.filter(pk__in=ids[first : first + _BATCH]))
        results = parser.run([sentence.tokenized() for sentence in batch])
        done = min(first + _BATCH, len(ids))
        with transaction.atomic():
            claim.report(f"Parsed {done:,} of {len(ids):,}", start + (1 - start) * done / len(ids))
            for sentence, result in zip(batch, results, strict=True):
                if isinstance(result, AmrError):
                    Sentence.objects.filter(pk=sentence.pk, state=State.UNPARSED).update(error=str(result))
                else:
                    save_suggestion(sentence, result, version)
        for sentence, result in zip(batch, results, strict=True):
            yield sentence, result if isinstance(result, AmrError) else None
