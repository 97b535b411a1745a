from amrweb.jobs.kinds import KINDS, Kind
from amrweb.jobs.models import Queue

KINDS["index"] = Kind(Queue.LONG, "annotation.search.indexing:refresh_index")
KINDS["rename"] = Kind(Queue.LONG, "annotation.search.renaming:apply_rename")
KINDS["undo-rename"] = Kind(Queue.LONG, "annotation.search.renaming:undo_rename")
