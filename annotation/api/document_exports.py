"""Exporting whole documents with their links, for the export routes of `exchange`."""

import re
from collections import defaultdict
from collections.abc import Iterator

from django.db.models import Count, QuerySet
from django.http import StreamingHttpResponse
from django.utils.http import content_disposition_header

from amrcore.formats import Loss, zip_files
from amrweb.accounts.models import User
from amrweb.graphs.values import Json
from annotation.documents.exports import SUFFIXES, files_of, groups_of, whole
from annotation.links.models import Linking
from annotation.models import BuiltInScheme, Corpus, Origin, Sentence

_CHECKED_AT_ONCE = 250
_MOST_EXAMPLES = 3
_FLAGGED = "a link to a node that is no longer in its graph is left out"
_PARAGRAPH = "the start of a paragraph is not marked"
_STILL_AMR = "its graph stays AMR, with no aspect or modal strength: 'amrweb convert --umr-rules' adds a first guess"
_LINKS = "its document's links across sentences are not kept: UMR and DocAMR hold them"


def export(user: User, corpus: Corpus, sentences: QuerySet[Sentence], format: str, stem: str) -> StreamingHttpResponse:
    """Each document that has one of the sentences, whole. One file is given as it is, and several in a ZIP archive."""
    groups = groups_of(sentences)
    stems = _stems(corpus, list(groups))

    def pieces() -> Iterator[tuple[str, str]]:
        for pk in groups:
            yield from files_of(whole(user, corpus, pk).document, format, stems[pk])

    if len(groups) > 1 or format == "msamr":
        response = StreamingHttpResponse(zip_files(pieces()), content_type="application/zip")
        name = f"{stem}.{format}.zip"
    else:
        response = StreamingHttpResponse((text for _, text in pieces()), content_type="text/plain; charset=utf-8")
        name = f"{next(iter(stems.values()), stem)}.{SUFFIXES[format]}"
    response["Content-Disposition"] = content_disposition_header(True, name) or "attachment"
    return response


def losses(user: User, corpus: Corpus, sentences: QuerySet[Sentence], format: str, after: int) -> Json:
    """What the format cannot hold of some of the documents: those that begin after a position."""
    groups = groups_of(sentences)
    found: defaultdict[str, list[Sentence]] = defaultdict(list)
    checked, last = 0, after
    for pk, first in groups.items():
        if first <= after or checked >= _CHECKED_AT_ONCE:
            continue
        own, lost = whole(user, corpus, pk), list[Loss]()
        list(files_of(own.document, format, "", lost.append))
        for loss in lost:
            found[loss.message].append(own.sentences[loss.position - 1])
        found[_FLAGGED] += own.flagged
        found[_PARAGRAPH] += [each for each in own.sentences[1:] if each.starts_paragraph]
        found[_STILL_AMR] += own.sentences if format == "umr" and corpus.scheme != BuiltInScheme.UMR else []
        checked, last = checked + len(own.sentences), first
    sizes = corpus.sentences.order_by().values_list("document").annotate(Count("pk"))
    return {
        "records": sum(size for pk, size in sizes if pk in groups),
        "unparsed": 0,
        "checked": checked,
        "losses": [
            {"message": message, "count": len(own), "examples": list(dict.fromkeys(own))[:_MOST_EXAMPLES]}
            for message, own in found.items()
            if own
        ],
        "next": last if last < max(groups.values(), default=0) else None,
    }


def lost_links(sentences: QuerySet[Sentence]) -> list[Json]:
    """The loss of any format of single sentences, where people have made or imported links."""
    linkings = Linking.objects.filter(standing__isnull=False).exclude(standing__origin=Origin.MODEL)
    linked = sentences.filter(document__in=linkings.exclude(standing__links=[]).values("document"))
    count = linked.count()
    return [{"message": _LINKS, "count": count, "examples": list(linked[:_MOST_EXAMPLES])}] if count else []


def _stems(corpus: Corpus, documents: list[int | None]) -> dict[int | None, str]:
    """File names that any system takes, and that differ in more than case."""
    names: dict[int | None, str] = dict(corpus.documents.values_list("pk", "name"))
    stems, taken = {}, set()
    for pk in documents:
        stem = re.sub(r'[\0-\x1f<>:"/\\|?*]', "_", names.get(pk, corpus.name))[:60].strip(". ") or "document"
        stems[pk] = f"{stem} ({pk})" if stem.casefold() in taken else stem
        taken.add(stem.casefold())
    return stems
