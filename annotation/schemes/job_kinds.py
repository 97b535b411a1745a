from amrweb.jobs.kinds import KINDS, Kind
from amrweb.jobs.models import Queue

KINDS["derive-scheme"] = Kind(Queue.LONG, "annotation.schemes.derivation:derive")
