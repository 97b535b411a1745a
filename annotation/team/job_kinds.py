from amrweb.jobs.kinds import KINDS, Kind
from amrweb.jobs.models import Queue

KINDS["agreement"] = Kind(Queue.LONG, "annotation.team.agreement:score_corpus", shared=True)
