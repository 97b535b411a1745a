"""Parsing a corpus's sentences, in chunks that any worker may take."""

from collections.abc import Callable, Iterator, Sequence

from django.db import transaction
from django.db.models import Q

from amrcore.errors import AmrError
from amrweb.engines import engine_names, engine_spec
from amrweb.graphs.values import Json
from amrweb.jobs.chunks import share_out
from amrweb.jobs.running import Claim
from amrweb.suggestions.memory import Memory
from amrweb.versions.loading import load_helped, load_version
from amrweb.versions.models import ModelVersion
from amrweb.versions.serializers import ShortVersionSerializer
from amrweb.versions.serving import require_engine, serving
from annotation.models import Annotation, Corpus, Sentence, State
from annotation.saving import lock_all, save_suggestion
from annotation.suggestions import engines_used, is_untouched, stale_beside

_BATCH = 10  # sentences in a transaction
_CHUNK = 100


def suggest(claim: Claim) -> Json:
    """Parse the unparsed sentences and, to refresh, those that have only another model's untouched suggestion.

    With no engine named, each suggestion keeps its own, and the unparsed get the corpus's most used.
    With ``same_engine``, parse only those that have a suggestion of this engine's other versions.
    """
    asked, corpus = claim.job.arguments, claim.job.corpus
    assert corpus is not None
    engines = [asked["engine"]] if asked["engine"] else list(engines_used(corpus)) or [_first_engine(corpus)]
    versions = [serving("parse", engine, corpus=corpus) for engine in engines]
    wanted: dict[str, list[int]] = {}
    for engine, version in zip(engines, versions, strict=True):
        condition = Q(state=State.UNPARSED) if engine == engines[0] and not asked.get("same_engine") else Q(pk=None)
        if asked["refresh"]:
            stale = stale_beside(version)
            if asked.get("same_engine") or not asked["engine"]:
                own = Q(current__version__engine=engine)
                # One whose model this server lacks goes with the unparsed.
                stale &= own | Q(current__version=None) if engine == engines[0] and not asked["engine"] else own
            condition |= stale
        wanted[engine] = list(corpus.sentences.filter(condition).values_list("pk", flat=True))
    errors: list[AmrError | None] = []
    total = sum(map(len, wanted.values())) or 1
    for engine, ids in wanted.items():
        start, end = len(errors) / total, (len(errors) + len(ids)) / total
        errors += [error for _, error in parse_sentences(claim, ids, engine, start, end)]
    renamed = corpus.sentences.filter(~is_untouched(), state=State.SUGGESTED, current__version__isnull=False)
    kept = renamed.count() if asked["refresh"] else 0
    result: Json = {"parsed": errors.count(None), "failed": len(errors) - errors.count(None)}
    if asked.get("same_engine"):
        result["versions"] = [ShortVersionSerializer(version).data for version in versions]
    return result | ({"kept": kept} if kept else {})


def _first_engine(corpus: Corpus) -> str:
    """For a corpus with no suggestion: the parser that an import, since cancelled, was asked for."""
    names = engine_names("parse")
    asked = (job.get("engine") for job in corpus.jobs.filter(kind="import").values_list("arguments", flat=True))
    meant = (str(engine) for engine in asked if engine in names and engine_spec("parse", engine).knows(corpus.language))
    return next(meant, None) or require_engine("parse", corpus.language)


def parse_sentences(
    claim: Claim, ids: Sequence[int], engine: str | None, start: float, end: float = 1
) -> Iterator[tuple[Sentence, AmrError | None]]:
    """Store a suggestion or an error for each sentence, while progress goes from ``start`` to ``end``."""
    if not ids:
        return
    claim.report("Loading the parser", start)
    # Chosen here, so that one version parses them all, whatever is activated meanwhile.
    version = serving("parse", engine, corpus=claim.job.corpus)
    Memory(claim.job.corpus_id, version, load_version(version)).learn_all(lambda stage: claim.report(stage, start))
    done = 0

    def report(more: int) -> None:
        claim.report(f"Parsed {done + more:,} of {len(ids):,}", start + (end - start) * (done + more) / len(ids))

    chunks = ({"version": version.pk, "sentences": ids[first : first + _CHUNK]} for first in range(0, len(ids), _CHUNK))
    for result in share_out(claim, "parse-chunk", chunks, lambda chunk: _parse(claim, chunk, report)):
        done += result["size"]
        report(0)
        errors = dict(result["errors"])
        for sentence in Sentence.objects.filter(pk__in=[*result["parsed"], *errors]):
            yield sentence, AmrError(errors[sentence.pk]) if sentence.pk in errors else None


def parse_chunk(claim: Claim) -> Json:
    """Parse some sentences for another worker's job."""
    return _parse(claim, claim.job.arguments, lambda _: claim.hold())


def _parse(claim: Claim, chunk: Json, report: Callable[[int], None]) -> Json:
    version, ids, errors = ModelVersion.objects.get(pk=chunk["version"]), chunk["sentences"], []
    memory = Memory(claim.job.corpus_id, version, load_helped(version, corpus=claim.job.corpus))
    memory.learn_latest()
    for first in range(0, len(ids), _BATCH):
        # Asked before and after parsing, because a person or another job may deal with some meanwhile.
        own = ids[first : first + _BATCH]
        wanted = Sentence.objects.filter(Q(state=State.UNPARSED) | stale_beside(version), pk__in=own)
        batch = list(wanted.select_related("corpus"))
        results = memory.parse_all(batch)
        with transaction.atomic():
            report(first + len(own))
            lock_all(batch)
            still_wanted = set(wanted.values_list("pk", flat=True))
            for sentence, result in zip(batch, results, strict=True):
                if isinstance(result, AmrError):
                    Sentence.objects.filter(pk=sentence.pk, state=State.UNPARSED).update(error=str(result))
                    errors.append((sentence.pk, str(result)))
                elif sentence.pk in still_wanted:
                    memory.note(sentence, result)
                    save_suggestion(sentence, result.record, version)
    # Read back, so that what an interrupted attempt at this chunk stored counts too.
    parsed = Annotation.objects.filter(sentence__in=ids, annotator=None, head__version=version)
    return {"size": len(ids), "parsed": list(parsed.values_list("sentence", flat=True)), "errors": errors}
