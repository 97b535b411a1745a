from amrweb.jobs.kinds import KINDS, Kind
from amrweb.jobs.models import Queue

KINDS["suggest"] = Kind(Queue.LONG, "amrweb.suggestions.parsing:suggest", shared=True)
KINDS["parse-chunk"] = Kind(Queue.LONG, "amrweb.suggestions.parsing:parse_chunk")
KINDS["update-suggestion"] = Kind(Queue.SHORT, "amrweb.suggestions.updating:update_suggestion")
KINDS["learn"] = Kind(Queue.LONG, "amrweb.suggestions.memory:learn_all")
KINDS["consistency"] = Kind(Queue.LONG, "amrweb.suggestions.consistency:check_corpus", shared=True)
