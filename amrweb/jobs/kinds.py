"""The kinds of job. Each app adds its own to `KINDS` in its module ``job_kinds``."""

from dataclasses import dataclass

from amrweb.jobs.models import Queue


@dataclass(frozen=True)
class Kind:
    """``work`` takes a `Claim` and gives the result. It may be run again after a crash, and must then do no harm.

    ``isolated`` work gets a process of its own, whose memory goes back to the system when it ends.
    The jobs of a ``shared`` kind are open to their whole corpus, so their results must hold nobody's graphs.
    """

    queue: Queue
    work: str
    isolated: bool = False
    shared: bool = False


KINDS: dict[str, Kind] = {}
