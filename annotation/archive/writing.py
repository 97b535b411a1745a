"""Writing a corpus archive, a few sentences at a time."""

import json
from collections import defaultdict
from collections.abc import Iterator
from datetime import datetime
from importlib.metadata import version

from django.db.models import Prefetch
from django.utils import timezone

from amrcore.formats import zip_files
from amrweb.accounts.models import User
from amrweb.graphs.values import Json
from annotation.archive import FORMAT, MEMBER, VERSION
from annotation.archive.documents import Place, document_lines
from annotation.models import Annotation, Assignment, Corpus, Revision, Sentence
from annotation.schemes.archiving import archived_settings
from annotation.team.models import Comment, Look, Withdrawal

_BATCH = 100


def write_archive(corpus: Corpus) -> Iterator[bytes]:
    """Yield the bytes of the ZIP file."""
    lines = (json.dumps(each, default=datetime.isoformat, separators=(",", ":")) + "\n" for each in _values(corpus))
    return zip_files((MEMBER, line) for line in lines)


def _values(corpus: Corpus) -> Iterator[Json]:
    members = corpus.memberships.select_related("user")
    yield {
        "format": FORMAT,
        "version": VERSION,
        "amrweb": version("amrweb"),
        "made": timezone.now(),
        "name": corpus.name,
        "description": corpus.description,
        "queue_order": corpus.queue_order,
        "hold_out_by": corpus.hold_out_by,
        "settings": archived_settings(corpus),
        "members": [{"username": each.user.username, "role": each.role} for each in members],
    }
    # An annotation is read before its revisions, so those that it names are there even while people save.
    revisions = Revision.objects.select_related("author", "version").defer("version__seen").order_by("pk")
    sentences = corpus.sentences.prefetch_related(
        Prefetch("annotations", Annotation.objects.select_related("annotator").order_by("pk")),
        Prefetch("annotations__revisions", revisions),
        Prefetch("comments", Comment.objects.select_related("author")),
        Prefetch("assignments", Assignment.objects.select_related("user").order_by("pk")),
        "dismissals",
    )
    after = 0
    places: dict[int, Place] = {}
    names: dict[int | None, str] = dict(corpus.documents.values_list("pk", "name"))
    while batch := list(sentences.filter(position__gt=after)[:_BATCH]):
        looks, withdrawals = _people(Look, batch), _people(Withdrawal, batch)
        for each in batch:
            places.update((revision.pk, (each.fingerprint, index)) for index, revision in enumerate(_revisions(each)))
            team = {"looks": looks[each.pk], "withdrawals": withdrawals[each.pk]}
            yield _sentence(each) | team | {"document": names.get(each.document_id)}
        after = batch[-1].position
    yield from document_lines(corpus, names, places)


def _people(model: type[Look | Withdrawal], sentences: list[Sentence]) -> dict[int, list[str]]:
    names = defaultdict(list)
    for sentence, name in sorted(
        model.objects.filter(sentence__in=sentences).values_list("sentence", "user__username")
    ):
        names[sentence].append(name)
    return names


def _revisions(sentence: Sentence) -> list[Revision]:
    return sorted(
        (each for own in sentence.annotations.all() for each in own.revisions.all()), key=lambda each: each.pk
    )


def _sentence(sentence: Sentence) -> Json:
    annotations, comments = list(sentence.annotations.all()), list(sentence.comments.all())
    revisions = _revisions(sentence)
    places: dict[int | None, int] = {revision.pk: index for index, revision in enumerate(revisions)}
    threads: dict[int | None, int] = {comment.pk: index for index, comment in enumerate(comments)}
    return {
        **{name: getattr(sentence, name) for name in ("position", "fingerprint", "text", "tokens", "metadata")},
        **{name: getattr(sentence, name) for name in ("error", "blind", "usefulness", "starts_paragraph", "mends")},
        "annotations": [
            {
                "annotator": _name(each.annotator),
                "head": places.get(each.head_id),
                "standing": places.get(each.standing_id),
                "submitted": places.get(each.submitted_id),
                "rank": places.get(each.rank),
                "sealed": each.sealed,
            }
            for each in annotations
        ],
        "revisions": [_revision(each, places) for each in revisions],
        "comments": [
            {
                "author": each.author.username,
                "thread": threads.get(each.thread_id),
                **{name: getattr(each, name) for name in ("text", "resolved", "created_at")},
            }
            for each in comments
        ],
        "dismissals": sorted(each.key for each in sentence.dismissals.all()),
        "assignments": [{"user": each.user.username, "finished": each.finished} for each in sentence.assignments.all()],
    }


def _revision(revision: Revision, places: dict[int | None, int]) -> Json:
    model = revision.version
    return {
        "annotator": _name(revision.annotation.annotator),
        "author": _name(revision.author),
        "base": places.get(revision.base_id),
        "model": model and {name: getattr(model, name) for name in ("engine", "number", "created_at", "digest")},
        **{name: getattr(revision, name) for name in ("origin", "state", "created_at")},
        **{name: getattr(revision, name) for name in ("penman", "tokens", "alignments", "confidence", "mended")},
        "text": revision.text,
    }


def _name(user: User | None) -> str | None:
    return user.username if user else None
