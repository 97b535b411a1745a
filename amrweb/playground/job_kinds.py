from amrweb.jobs.kinds import KINDS, Kind
from amrweb.jobs.models import Queue

KINDS["parse"] = Kind(Queue.SHORT, "amrweb.playground.work:parse")
KINDS["trace"] = Kind(Queue.SHORT, "amrweb.playground.inspecting:trace")
KINDS["compare"] = Kind(Queue.SHORT, "amrweb.playground.inspecting:compare")
KINDS["generate"] = Kind(Queue.SHORT, "amrweb.playground.generating:generate")
