from amrweb.jobs.kinds import KINDS, Kind
from amrweb.jobs.models import Queue

KINDS["evaluate"] = Kind(Queue.LONG, "amrweb.analysis.work:evaluate")
