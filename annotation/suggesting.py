"""Parsing a corpus's sentences, in chunks that any worker may take."""

from collections.abc import Callable, Iterator

from django.db import transaction
from django.db.models import Q, QuerySet

from amrcore.errors import AmrError
from amrweb.graphs.values import Json
from amrweb.jobs.chunks import share_out
from amrweb.jobs.running import Claim
from amrweb.training.loading import load_version
from amrweb.training.models import ModelVersion
from amrweb.training.serving import serving
from annotation.models import Annotation, Sentence, State
from annotation.saving import lock_all, save_suggestion

_BATCH = 10  # sentences in a transaction
_CHUNK = 100


def suggest(claim: Claim) -> Json:
    """Parse the unparsed sentences and, to refresh, those that have only another model's suggestion.

    With ``same_engine``, parse only those that have a suggestion of this engine's other versions.
    """
    asked, wanted = claim.job.arguments, Q(state=State.UNPARSED)
    if asked["refresh"]:
        version = serving("parse", asked["engine"], corpus=claim.job.corpus)
        stale = _stale_beside(version)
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
    # Chosen here, so that one version parses them all, whatever is activated meanwhile.
    version = serving("parse", claim.job.arguments["engine"], corpus=claim.job.corpus)
    done = 0

    def report(more: int) -> None:
        claim.report(f"Parsed {done + more:,} of {len(ids):,}", start + (1 - start) * (done + more) / len(ids))

    chunks = ({"version": version.pk, "sentences": ids[first : first + _CHUNK]} for first in range(0, len(ids), _CHUNK))
    for result in share_out(claim, "parse-chunk", chunks, lambda chunk: _parse(chunk, report)):
        done += result["size"]
        report(0)
        errors = dict(result["errors"])
        for sentence in Sentence.objects.filter(pk__in=[*result["parsed"], *errors]):
            yield sentence, AmrError(errors[sentence.pk]) if sentence.pk in errors else None


def parse_chunk(claim: Claim) -> Json:
    """Parse some sentences for another worker's job."""
    return _parse(claim.job.arguments, lambda _: claim.hold())


def _parse(chunk: Json, report: Callable[[int], None]) -> Json:
    version, ids, errors = ModelVersion.objects.get(pk=chunk["version"]), chunk["sentences"], []
    parser = load_version(version)
    for first in range(0, len(ids), _BATCH):
        # Asked before and after parsing, because a person or another job may deal with some meanwhile.
        own = ids[first : first + _BATCH]
        wanted = Sentence.objects.filter(Q(state=State.UNPARSED) | _stale_beside(version), pk__in=own)
        batch = list(wanted)
        results = parser.run([sentence.tokenized() for sentence in batch])
        with transaction.atomic():
            report(first + len(own))
            lock_all(batch)
            still_wanted = set(wanted.values_list("pk", flat=True))
            for sentence, result in zip(batch, results, strict=True):
                if isinstance(result, AmrError):
                    Sentence.objects.filter(pk=sentence.pk, state=State.UNPARSED).update(error=str(result))
                    errors.append((sentence.pk, str(result)))
                elif sentence.pk in still_wanted:
                    save_suggestion(sentence, result, version)
    # Read back, so that what an interrupted attempt at this chunk stored counts too.
    parsed = Annotation.objects.filter(sentence__in=ids, annotator=None, head__version=version)
    return {"size": len(ids), "parsed": list(parsed.values_list("sentence", flat=True)), "errors": errors}


def _stale_beside(version: ModelVersion) -> Q:
    return Q(state=State.SUGGESTED, current__version__isnull=False) & ~Q(current__version=version)
