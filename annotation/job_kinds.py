from amrweb.jobs.kinds import KINDS, Kind
from amrweb.jobs.models import Queue

KINDS["alternatives"] = Kind(Queue.SHORT, "annotation.workbench.assisting:alternatives")
KINDS["redo-edges"] = Kind(Queue.SHORT, "annotation.workbench.assisting:redo_edges")
KINDS["vocabulary"] = Kind(Queue.SHORT, "annotation.workbench.assisting:vocabulary")
KINDS["download"] = Kind(Queue.SHORT, "annotation.workbench.datasets:download")
KINDS["import"] = Kind(Queue.LONG, "annotation.imports.work:import_upload", shared=True)
KINDS["score-imports"] = Kind(Queue.LONG, "annotation.imports.confidences:score_imports", shared=True)
KINDS["undo-import"] = Kind(Queue.LONG, "annotation.imports.undo:undo_import", shared=True)
KINDS["parse-mended"] = Kind(Queue.SHORT, "annotation.documents.work:parse_mended")
KINDS["suggest-links"] = Kind(Queue.LONG, "annotation.links.suggestions:suggest", shared=True)
