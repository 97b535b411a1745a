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
    "trace": Kind(Queue.SHORT, "amrweb.playground.inspecting:trace"),
    "compare": Kind(Queue.SHORT, "amrweb.playground.inspecting:compare"),
    "generate": Kind(Queue.SHORT, "amrweb.playground.generating:generate"),
    "alternatives": Kind(Queue.SHORT, "annotation.workbench.assisting:alternatives"),
    "redo-edges": Kind(Queue.SHORT, "annotation.workbench.assisting:redo_edges"),
    "vocabulary": Kind(Queue.SHORT, "annotation.workbench.assisting:vocabulary"),
    "download": Kind(Queue.SHORT, "annotation.workbench.datasets:download"),
    "import": Kind(Queue.LONG, "annotation.imports.work:import_upload"),
    "undo-import": Kind(Queue.LONG, "annotation.imports.undo:undo_import"),
    "suggest": Kind(Queue.LONG, "annotation.suggesting:suggest"),
    "parse-chunk": Kind(Queue.LONG, "annotation.suggesting:parse_chunk"),
    "index": Kind(Queue.LONG, "annotation.search.indexing:refresh_index"),
    "rename": Kind(Queue.LONG, "annotation.search.renaming:apply_rename"),
    "undo-rename": Kind(Queue.LONG, "annotation.search.renaming:undo_rename"),
    "agreement": Kind(Queue.LONG, "annotation.team.agreement:score_corpus"),
    "evaluate": Kind(Queue.LONG, "amrweb.analysis.work:evaluate"),
    "train": Kind(Queue.LONG, "amrweb.training.work:train", isolated=True),
    "compare-versions": Kind(Queue.LONG, "amrweb.training.comparing:compare_versions", isolated=True),
    "upload-model": Kind(Queue.LONG, "amrweb.training.uploading:take_upload", isolated=True),
}
