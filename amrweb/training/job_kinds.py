from amrweb.jobs.kinds import KINDS, Kind
from amrweb.jobs.models import Queue

KINDS["train"] = Kind(Queue.LONG, "amrweb.training.work:train", isolated=True)
KINDS["compare-versions"] = Kind(Queue.LONG, "amrweb.training.comparing:compare_versions", isolated=True)
KINDS["upload-model"] = Kind(Queue.LONG, "amrweb.training.uploading:take_upload", isolated=True)
