from amrweb.jobs.kinds import KINDS, Kind
from amrweb.jobs.models import Queue

KINDS["suggest"] = Kind(Queue.LONG, "amrweb.suggestions.parsing:suggest", shared=True)
KINDS["parse-chunk"] = Kind(Queue.LONG, "amrweb.suggestions.parsing:parse_chunk")
