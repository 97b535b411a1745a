"""A document's suggested links: chains from the model, and for UMR the modal and temporal links that rules find."""

from collections.abc import Sequence

from django.db import transaction

import amrweb
from amrcore import document as core
from amrcore.edit.umr import document_to_umr
from amrcore.graph_kind import GraphKind
from amrcore.language import is_english
from amrweb.accounts.models import User
from amrweb.api.errors import Conflict
from amrweb.graphs.values import Json
from amrweb.jobs.dispatch import submit
from amrweb.jobs.models import Job, JobState
from amrweb.jobs.running import Claim
from annotation.links import saving
from annotation.links.anchors import anchored, read_links
from annotation.links.models import LinkRevision
from annotation.models import Corpus, Document, Origin, Revision, State
from annotation.schemes.conversion import converts

KIND = "suggest-links"


def can_suggest(corpus: Corpus) -> bool:
    return is_english(corpus.language)


def start(user: User, corpus: Corpus, documents: Sequence[int] | None) -> Job:
    """Queue the job for some documents, or with None for all. If the same is waiting already, give that."""
    if not can_suggest(corpus):
        raise Conflict("The coreference model knows only English, and this corpus is in another language")
    arguments = {"documents": documents}
    waiting = corpus.jobs.filter(kind=KIND, state=JobState.QUEUED)
    job = next((each for each in waiting if each.arguments == arguments), None)
    return job or submit(KIND, user, arguments, corpus=corpus)


def suggest(claim: Claim) -> Json:
    """Replace the model's earlier suggestions. Links that were imported as suggestions stay."""
    documents = Document.objects.filter(corpus=claim.job.corpus).defer("original")
    if (ids := claim.job.arguments["documents"]) is not None:
        documents = documents.filter(pk__in=ids)
    chosen, suggested = list(documents.order_by("pk")), 0
    for done, document in enumerate(chosen):
        claim.report(f"Document {done + 1:,} of {len(chosen):,}", done / len(chosen))
        suggested += _may_replace(_suggested(document)) and _suggest_one(claim, document)
    return {"suggested": suggested, "kept": len(chosen) - suggested}


def _suggested(document: Document) -> LinkRevision | None:
    return LinkRevision.objects.filter(pk__in=document.linkings.filter(annotator=None).values("head")).first()


def _may_replace(head: LinkRevision | None) -> bool:
    return head is None or head.origin == Origin.MODEL or not head.links


def _suggest_one(claim: Claim, document: Document) -> bool:
    # Everyone is shown the suggestions, so they are never made from work that is blind.
    sentences = list(document.sentences.select_related("current__annotation__sentence"))
    revisions: list[Revision | None] = [each.head_of(None) if each.blind else each.current for each in sentences]
    records = [
        revision.record() if revision else core.empty_record(sentence.tokenized())
        for sentence, revision in zip(sentences, revisions, strict=True)
    ]
    if any(record.kind is not GraphKind.AMR for record in records):
        return False
    linked = core.Document(tuple(records), tuple(amrweb.suggest_links(records)))
    links = anchored((document_to_umr(linked) if converts(document.corpus) else linked).links, revisions)
    with transaction.atomic():
        claim.hold()
        if not saving.lock(document) or not _may_replace(head := _suggested(document)):
            return False
        if head is None or read_links(head.links) != links:
            saving.append(
                document, None, LinkRevision(origin=Origin.MODEL, state=State.SUGGESTED, base=head, links=links)
            )
    return True
