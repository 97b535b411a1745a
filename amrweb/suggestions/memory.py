"""A corpus's finished sentences, as lessons that its parser consults.

Which revisions teach is read off the sentences each time, and what is missing is learnt then. So a save costs nothing,
and undoing, deleting, blinding and activating need no hook.
"""

import hashlib
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from typing import Any

from django.db import IntegrityError, transaction

from amrcore import sentence as core
from amrcore.abilities.memory import Learner, Recalled
from amrcore.edit.changes import describe_changes
from amrcore.engine import Engine
from amrcore.errors import AmrError, InputError
from amrcore.graph_kind import GraphKind
from amrweb.graphs.values import Json, edge_to_json
from amrweb.jobs.dispatch import submit
from amrweb.jobs.models import Job
from amrweb.jobs.running import Claim
from amrweb.suggestions.models import Lesson, Recall
from amrweb.versions.loading import load_version
from amrweb.versions.models import ModelVersion
from annotation.models import CORRECTED, Revision, Sentence
from annotation.schemes.conversion import converts, in_scheme
from annotation.texts import text_key

MOST_LESSONS = 1000
_MOST_WHILE_SOMEONE_WAITS = 10
_BATCH = 200
# The lessons last used in this process, by corpus and version, and then by revision.
_at_hand: dict[tuple[int | None, int], dict[int, bytes]] = {}
_CORPORA_AT_HAND = 3


def teachers(corpus: int) -> dict[int, tuple[int, str]]:
    """The sentence and the text key of each revision that teaches, oldest first. Work that is still blind does not."""
    finished = Sentence.objects.filter(corpus=corpus, state__in=CORRECTED, blind=False).order_by("-current_id")
    rows = list(finished.values_list("current", "pk", "text_key")[:MOST_LESSONS])
    return {revision: (sentence, key) for revision, sentence, key in reversed(rows)}


def stamp_of(version: ModelVersion, revisions: Iterable[int], *, blind: bool) -> str:
    """The same for two parses of a sentence if they had the same model and lessons. Empty for no lessons."""
    listed = list(revisions)
    return hashlib.sha256(repr((version.pk, blind, listed)).encode()).hexdigest()[:32] if listed else ""


class Memory:
    """A parser with a corpus's lessons as they are now. With no corpus, or no `Learner`, it just parses."""

    def __init__(self, corpus: int | None, version: ModelVersion, parser: Engine[Any, Any]) -> None:
        self._corpus, self._version, self._parser = corpus, version, parser
        self._teachers = teachers(corpus) if corpus and isinstance(parser, Learner) else {}
        self._stored = Lesson.objects.filter(corpus=corpus, version=version)
        self._lessons = self._load() if self._teachers else {}

    @property
    def _missing(self) -> list[int]:
        """Newest first."""
        return [revision for revision in reversed(self._teachers) if revision not in self._lessons]

    def learn_all(self, report: Callable[[str], None]) -> None:
        """Learn what is missing, telling ``report`` before each sentence."""
        missing = self._missing
        for done, revision in enumerate(missing):
            report(f"Learning from finished sentence {done + 1:,} of {len(missing):,}")
            self._learn(revision)

    def learn_latest(self) -> None:
        """Learn the last few, and leave any others to a job of their own."""
        for revision in self._missing[:_MOST_WHILE_SOMEONE_WAITS]:
            self._learn(revision)
        asked = {"corpus": self._corpus, "version": self._version.pk}
        if self._missing and asked not in Job.objects.unfinished().filter(kind="learn").values_list(
            "arguments", flat=True
        ):
            submit("learn", None, asked)

    def forget_the_obsolete(self) -> None:
        """Delete the lessons of withdrawn work, and those of the versions that this one has replaced."""
        newest = max(self._teachers, default=0)
        # A later one may be another worker's, of a sentence that was finished a moment ago.
        self._stored.filter(revision__lte=newest).exclude(revision__in=self._teachers).delete()
        others = Lesson.objects.filter(corpus=self._corpus, version__engine=self._version.engine)
        others.filter(version__number__lt=self._version.number).delete()
        others.filter(version__deleted=True).delete()

    def parse(self, sentence: core.Sentence, *, blind: bool = False) -> Recalled | AmrError:
        """A sentence that is to be annotated blind gets nothing from a finished one with the same text."""
        shunned = text_key(sentence.text) if blind else None
        known = (
            (revision, self._lessons.get(revision)) for revision, (_, key) in self._teachers.items() if key != shunned
        )
        lessons = {str(revision): data for revision, data in known if data}
        if lessons and isinstance(self._parser, Learner):
            return self._parser.run_with([sentence], lessons)[0]
        (result,) = self._parser.run([sentence])
        return result if isinstance(result, AmrError) else Recalled(result)

    def parse_all(self, sentences: Sequence[Sentence]) -> list[Recalled | AmrError]:
        """One result or error for each stored sentence."""
        if self._teachers:
            return [self._parse_stored(each) for each in sentences]
        results = self._parser.run([each.tokenized() for each in sentences])
        return [result if isinstance(result, AmrError) else Recalled(result) for result in results]

    def note(self, sentence: Sentence, result: Recalled) -> None:
        """Keep which lessons a sentence's new suggestion had, and what they changed. The sentence must be locked."""
        learnt = [revision for revision in self._teachers if revision in self._lessons]
        if stamp := stamp_of(self._version, learnt, blind=sentence.blind):
            Recall(sentence_id=sentence.pk, stamp=stamp, parts=self._parts(result)).save()
        elif sentence.current_id is not None:
            Recall.objects.filter(sentence=sentence.pk).delete()

    def _parse_stored(self, sentence: Sentence) -> Recalled | AmrError:
        """Where parses are converted, lessons are credited only with what the conversion would not have done."""
        result = self.parse(sentence.tokenized(), blind=sentence.blind)
        if isinstance(result, AmrError) or not (converts(sentence.corpus) and (result.nodes or result.edges)):
            return result
        (plain,) = self._parser.run([sentence.tokenized()])
        if isinstance(plain, AmrError):
            return result
        changes = describe_changes(in_scheme(result.record, sentence.corpus), in_scheme(plain, sentence.corpus))
        new = {part for change in changes for part in (*change.replaced_nodes, *change.replaced_edges)}
        nodes = {node: key for node, key in result.nodes.items() if node in new}
        return Recalled(result.record, nodes, {edge: key for edge, key in result.edges.items() if edge in new})

    def _parts(self, result: Recalled) -> list[Json]:
        def part(key: str, label: str, **place: object) -> Json:
            return {"node": None, "edge": None, **place, "label": label, "sentence": self._teachers[int(key)][0]}

        nodes = [part(key, result.record.graph[node].label, node=node) for node, key in result.nodes.items()]
        return nodes + [part(key, edge.role, edge=edge_to_json(edge)) for edge, key in result.edges.items()]

    def _load(self) -> dict[int, bytes]:
        key = self._corpus, self._version.pk
        kept = _at_hand.pop(key, {})
        lessons = _at_hand[key] = {revision: kept[revision] for revision in self._teachers if revision in kept}
        for stale in list(_at_hand)[:-_CORPORA_AT_HAND]:
            del _at_hand[stale]
        wanted = [revision for revision in self._teachers if revision not in lessons]
        for first in range(0, len(wanted), _BATCH):
            rows = self._stored.filter(revision__in=wanted[first : first + _BATCH]).values_list("revision", "data")
            lessons.update((revision, bytes(data)) for revision, data in rows)
        return lessons

    def _learn(self, pk: int) -> None:
        assert isinstance(self._parser, Learner)
        assert self._corpus is not None
        revision, data = Revision.objects.select_related("annotation__sentence").filter(pk=pk).first(), b""
        if revision and (record := revision.record()).kind == GraphKind.AMR:
            with suppress(InputError):
                data = self._parser.learn(record)
        self._lessons[pk] = data
        # Another worker may have learnt it too, or its sentence may have been deleted.
        with suppress(IntegrityError), transaction.atomic():
            if Revision.objects.filter(pk=pk).exists():
                Lesson.objects.create(corpus_id=self._corpus, revision_id=pk, version=self._version, data=data)


def learn_all(claim: Claim) -> Json:
    """Learn the lessons that nobody could wait for, as after an import or an activation."""
    asked = claim.job.arguments
    version = ModelVersion.objects.get(pk=asked["version"])
    Memory(asked["corpus"], version, load_version(version)).learn_all(lambda stage: claim.report(stage, 0))
    return {}
