"""Every kind of job: its queue, and the function that does it."""

from dataclasses import dataclass

from amrweb.jobs.models import Queue


@dataclass(frozen=True)
class Kind:
    """``work`` takes a `Claim` and gives the result. It may be run again after a crash, and must then do no harm.

    ``isolated`` work gets a process of its own, whose memory goes back to the system when it ends.
    """

    queue: Queue
    work: str
    isolated: bool = False


KINDS = {
    "parse": Kind(Queue.SHORT, "amrweb.playground.work:parse"),
    "generate": Kind(Queue.SHORT, "amrweb.playground.work:generate"),
    "import": Kind(Queue.LONG, "annotation.importing:import_upload"),
    "suggest": Kind(Queue.LONG, "annotation.suggesting:suggest"),
    "train": Kind(Queue.LONG, "amrweb.training.work:train", isolated=True),
}
