"""Sharing a long job out among the workers of its queue.

The job's own worker does chunk after chunk, and keeps a few more on the queue for the others. So one worker is enough,
and a new job waits behind those few and not behind a whole corpus.
"""

import time
from collections import deque
from collections.abc import Callable, Iterable, Iterator

from django.db import transaction

from amrcore.errors import AmrError
from amrweb.graphs.values import Json
from amrweb.jobs.dispatch import submit
from amrweb.jobs.models import UNFINISHED, JobState, Worker
from amrweb.jobs.running import Claim

_OFFERED_TO_EACH = 2  # one to work on, and one to go on with
_SECONDS_BETWEEN_LOOKS = 0.1


def share_out(claim: Claim, kind: str, chunks: Iterable[Json], do_here: Callable[[Json], Json]) -> Iterator[Json]:
    """Give each chunk's result, in any order: that of ``do_here``, or of a job of ``kind`` with it as arguments."""
    waiting, offered = deque(chunks), claim.job.chunks
    with transaction.atomic():
        claim.hold()
        offered.all().delete()  # those of an earlier attempt
    while waiting or offered.exists():
        chunk = waiting.popleft() if waiting else _take_back(claim)
        _offer(claim, kind, waiting)
        if chunk is None:
            time.sleep(_SECONDS_BETWEEN_LOOKS)
        else:
            yield do_here(chunk)
        yield from _collect(claim)


def _offer(claim: Claim, kind: str, waiting: deque[Json]) -> None:
    job = claim.job
    workers = Worker.objects.alive().filter(queue=job.queue).values_list("name", "slots")
    others = sum(slots - (name == job.worker) for name, slots in workers)
    with transaction.atomic():
        claim.hold()
        for _ in range(min(len(waiting), _OFFERED_TO_EACH * others - job.chunks.filter(state__in=UNFINISHED).count())):
            submit(kind, None, waiting.popleft(), corpus=job.corpus, parent=job)


@transaction.atomic
def _take_back(claim: Claim) -> Json | None:
    """A chunk that no other worker has begun."""
    claim.hold()
    chunk = claim.job.chunks.select_for_update().filter(state=JobState.QUEUED).first()
    if chunk is None:
        return None
    chunk.delete()
    return dict(chunk.arguments)


@transaction.atomic
def _collect(claim: Claim) -> list[Json]:
    claim.hold()
    ended = list(claim.job.chunks.exclude(state__in=UNFINISHED))
    for chunk in ended:
        if chunk.state != JobState.DONE:
            raise AmrError(chunk.error or "A part of this job was cancelled")
        chunk.delete()
    return [chunk.result or {} for chunk in ended]
