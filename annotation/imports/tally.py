"""An import's report as it grows. It is stored with each batch, so one that stops halfway still says what it did."""

from amrcore.errors import AmrError
from amrcore.formats import write_graph
from amrcore.record import Record
from amrweb.api.errors import describe
from amrweb.graphs.values import Json
from annotation.models import Import, Revision, Sentence

COUNTS = ("added", "updated", "duplicates", "outranked", "failed", "repeated")
_MOST_PROBLEMS = 1000
_MOST_LISTED = 200  # of the graphs that are replaced, and of those that are outranked


class Tally:
    """``file`` names the file that is being read, if the import has several."""

    def __init__(self, report: Import) -> None:
        self._report = report
        self._stored = (-1, -1)
        self.file = ""
        self.counts = dict.fromkeys(COUNTS, 0)
        self.problems: list[Json] = []
        self.replaced: list[Json] = []
        self.replaces = False

    def note(self, error: AmrError) -> None:
        if len(self.problems) < _MOST_PROBLEMS:
            self.problems.append(describe(error) | ({"file": self.file} if self.file else {}))

    def refuse(self, error: AmrError) -> None:
        self.counts["failed"] += 1
        self.note(error)

    def outrank(self, error: AmrError) -> None:
        self.counts["outranked"] += 1
        if self.counts["outranked"] <= _MOST_LISTED:
            self.note(error)

    def replace(self, sentence: Sentence, before: Revision, after: Record) -> None:
        self.replaces = True
        if len(self.replaced) < _MOST_LISTED:
            self.replaced.append({"sentence": sentence.pk, "revision": before.pk, "after": write_graph(after.graph)})

    def store(self) -> None:
        fields: Json = {"counts": self.counts}
        if (sizes := (len(self.problems), len(self.replaced))) != self._stored:
            files = {name: index for index, name in enumerate(self._report.names)}
            self.problems.sort(key=lambda problem: (files.get(problem.get("file"), 0), problem["line"] or 0))
            fields.update(problems=self.problems, replaced=self.replaced)
        Import.objects.filter(pk=self._report.pk).update(**fields)
        self._stored = sizes
