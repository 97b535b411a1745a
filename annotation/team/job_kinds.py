from amrweb.jobs.kinds import KINDS, Kind
from amrweb.jobs.models import Queue

KINDS["agreement"] = Kind(Queue.LONG, "annotation.team.agreement:score_corpus", shared=True)
KINDS["order-queue"] = Kind(Queue.LONG, "annotation.team.turns:order_queue")
