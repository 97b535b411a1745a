"""Checking a corpus's finished work against itself, and against its parser."""

import hashlib
from collections.abc import Iterator, Sequence
from dataclasses import asdict
from typing import Any

from django.db import transaction
from django.db.models import Exists, F, Max, OuterRef, QuerySet

from amrcore.abilities.assessment import Assessor
from amrcore.consistency import Disagreement, Inconsistency, disagreements, find_inconsistencies
from amrcore.engine import Engine
from amrcore.errors import AmrError, InputError
from amrcore.graph_kind import GraphKind
from amrcore.record import Record
from amrweb.accounts.models import User
from amrweb.engines import engine_spec
from amrweb.graphs.values import Json
from amrweb.jobs.running import Claim
from amrweb.suggestions.models import ConsistencyCheck, Dismissal, Opinion, Suspect
from amrweb.suggestions.wording import language_of
from amrweb.versions.loading import load_version
from amrweb.versions.models import ModelVersion
from amrweb.versions.serving import default_engine, serving
from annotation.access import blind_sentences
from annotation.models import CORRECTED, Corpus, Revision, Sentence
from annotation.schemes.conversion import in_scheme

_MOST_SUSPECTS = 1000
_BATCH = 20


def checkable(corpus: Corpus) -> QuerySet[Sentence]:
    """Every member sees the result, so work that is still blind stays out."""
    return corpus.sentences.filter(state__in=CORRECTED, blind=False)


def check_corpus(claim: Claim) -> Json:
    """Replace a corpus's list of suspects. The parser is asked only about revisions that it has not seen."""
    corpus = claim.job.corpus
    assert corpus is not None
    as_of = Revision.objects.aggregate(last=Max("pk"))["last"] or 0
    ids = list(checkable(corpus).values_list("current", flat=True))
    version = _judge_of(corpus)
    read: list[tuple[int, int, Sequence[str]]] = []

    def annotations() -> Iterator[tuple[Record, Sequence[Disagreement] | None]]:
        for first in range(0, len(ids), _BATCH):
            claim.report(f"{first:,} of {len(ids):,} sentences", first / len(ids))
            batch = Revision.objects.filter(pk__in=ids[first : first + _BATCH]).select_related("annotation__sentence")
            records = {each: record for each in batch.order_by("pk") if (record := each.record()).kind == GraphKind.AMR}
            opinions = _opinions(records, version, corpus) if version else {}
            for revision, record in records.items():
                read.append((revision.pk, revision.annotation.sentence_id, record.require_sentence().words))
                yield record, opinions.get(revision.pk)

    found = find_inconsistencies(annotations(), language_of(corpus))[:_MOST_SUSPECTS]
    with transaction.atomic():
        claim.report("Saving the list", 1)
        ConsistencyCheck.objects.filter(corpus=corpus).delete()
        check = ConsistencyCheck.objects.create(corpus=corpus, version=version, sentences=len(read), as_of=as_of)
        left = set(checkable(corpus).values_list("current", flat=True))
        Suspect.objects.bulk_create((_suspect(check, each, read) for each in found if read[each.index][0] in left), 200)
    return {"sentences": len(read)}


def _judge_of(corpus: Corpus) -> ModelVersion | None:
    """The default parser for the corpus's language, unless that would send its text to another server."""
    engine = default_engine("parse", corpus.language)
    spec = engine_spec("parse", engine) if engine else None
    return serving("parse", engine, corpus=corpus) if spec and spec.amr and not spec.remote else None


def _opinions(
    records: dict[Revision, Record], version: ModelVersion, corpus: Corpus
) -> dict[int, list[Disagreement] | None]:
    stored = dict(
        Opinion.objects.filter(revision__in=records, version=version).values_list("revision", "disagreements")
    )
    new = {each.pk: _ask(load_version(version), records[each], corpus) for each in records if each.pk not in stored}
    if new:
        with transaction.atomic():
            Opinion.objects.filter(revision__in=new).delete()
            left = Revision.objects.filter(pk__in=new).values_list("pk", flat=True)
            Opinion.objects.bulk_create(Opinion(revision_id=pk, version=version, disagreements=new[pk]) for pk in left)
    return {pk: own and [Disagreement(**each) for each in own] for pk, own in (stored | new).items()}


def _ask(parser: Engine[Any, Any], record: Record, corpus: Corpus) -> Any:
    """The parser's disagreements as JSON, or None if it cannot read the sentence."""
    (parse,) = parser.run([record.require_sentence()])
    if isinstance(parse, AmrError):
        return None
    parse, language = in_scheme(parse, corpus), language_of(corpus)
    if not disagreements(record, parse, None, language):
        return []
    try:
        assessed = parser.assess(record).confidence if isinstance(parser, Assessor) else None
    except InputError:
        assessed = None
    return [asdict(each) for each in disagreements(record, parse, assessed, language)]


def _suspect(check: ConsistencyCheck, found: Inconsistency, read: Sequence[tuple[int, int, Sequence[str]]]) -> Suspect:
    revision, _, words = read[found.index]
    variation, disagreement = found.variation, found.disagreement
    # The parser's wording is there whatever the other sentences come to say.
    first = disagreement or variation
    assert first is not None
    key = hashlib.sha256(repr(([words[token] for token in first.tokens], first.found)).encode()).hexdigest()[:32]
    suspect = Suspect(consistency_check=check, revision_id=revision, key=key, score=found.score, tokens=found.tokens)
    if variation:
        suspect.variation = {name: getattr(variation, name) for name in ("found", "expected", "against", "alike")}
        suspect.variation["examples"] = [read[index][1] for index in variation.examples]
    if disagreement:
        suspect.disagreement = {"found": disagreement.found, "expected": disagreement.expected}
    return suspect


def suspects_for(user: User, corpus: Corpus) -> QuerySet[Any]:
    """Those that still count, each with ``dismissed``. None shows or rests on work now hidden from the user."""
    suspects = Suspect.objects.filter(
        consistency_check=corpus.pk, revision__annotation__sentence__current=F("revision")
    )
    if hidden := set(blind_sentences(user).filter(corpus=corpus).values_list("pk", flat=True)):
        rows = suspects.values_list("pk", "revision__annotation__sentence", "variation")
        barred = [pk for pk, own, usual in rows if hidden.intersection([own, *(usual["examples"] if usual else ())])]
        suspects = suspects.exclude(pk__in=barred)
    dismissals = Dismissal.objects.filter(sentence=OuterRef("revision__annotation__sentence"), key=OuterRef("key"))
    return suspects.annotate(dismissed=Exists(dismissals))
