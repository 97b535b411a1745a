"""Importing an upload in a worker. Each batch is one transaction, and a second run adds nothing twice."""

from collections.abc import Iterable, Iterator
from dataclasses import asdict, dataclass, field, replace
from functools import cached_property
from itertools import islice
from typing import TypeVar

from django.db import transaction

from amrcore.alignment import Alignment
from amrcore.engine import Engine
from amrcore.english import tokenize
from amrcore.errors import AmrError, InputError
from amrcore.formats import (
    LeamrFiles,
    SentenceEntry,
    TextFile,
    holds_graphs,
    read,
    read_leamr,
    read_sentences,
    unzip_leamr,
    write_graph,
)
from amrcore.record import Record
from amrweb.api.errors import describe
from amrweb.graphs.values import Json, alignments_from_json
from amrweb.jobs.running import Claim
from amrweb.training.loading import load_active
from annotation import saving
from annotation.models import CORRECTED, Origin, Revision, Sentence, State
from annotation.suggesting import parse_sentences

_MOST_PROBLEMS = 1000
_SHARE_OF_READING = 0.05  # of the progress of a text, whose parsing takes the rest
_Entry = TypeVar("_Entry", Record, SentenceEntry)


@dataclass
class _Tally:
    added: int = 0
    updated: int = 0
    duplicates: int = 0
    failed: int = 0
    problems: list[Json] = field(default_factory=list)

    def note(self, error: AmrError) -> None:
        if len(self.problems) < _MOST_PROBLEMS:
            self.problems.append(describe(error))

    def refuse(self, error: AmrError) -> None:
        self.failed += 1
        self.note(error)


def import_upload(claim: Claim) -> Json:
    """Add the job's file to its corpus: graphs aligned, or text parsed."""
    with claim.job.upload.open("rb") as file:
        leamr = unzip_leamr(file)
        text = leamr.graphs if leamr else TextFile(file)
    tally = _Import(claim, text).run(leamr)
    if tally == _Tally():
        raise InputError("The file holds no sentence")
    tally.problems.sort(key=lambda problem: problem["line"] or 0)
    return asdict(tally)


class _Import:
    def __init__(self, claim: Claim, text: TextFile) -> None:
        assert claim.job.corpus is not None
        self._claim = claim
        self._corpus = claim.job.corpus
        self._text = text
        self._lines = text.line_count
        self._annotator = claim.job.owner if claim.job.arguments["state"] == State.DONE else None
        self._state = State.DONE if self._annotator else State.SUGGESTED
        self._arrivals = saving.Arrivals(self._corpus)
        self._unnamed = saving.Arrivals(self._corpus)
        self._tally = _Tally()

    def run(self, leamr: LeamrFiles | None) -> _Tally:
        if holds_graphs(self._text):
            for records in self._batches(self._records(leamr), 25):
                self._add_graphs(records)
        else:
            self._add_text()
        return self._tally

    def _add_text(self) -> None:
        lines: dict[int, int | None] = {}
        for entries in self._batches(read_sentences(self._text, split=self._claim.job.arguments["split"]), 200):
            arrivals = [self._arrival(entry) for entry in entries]
            with transaction.atomic():
                self._report("Reading", entries[-1], share=_SHARE_OF_READING)
                for entry, sentence in zip(entries, saving.add_sentences(self._corpus, arrivals), strict=True):
                    self._count(sentence, changed=False)
                    if sentence.state == State.UNPARSED:
                        lines[sentence.pk] = entry.line
                # Left unparsed by a cancelled import, they are this one's to finish.
                self._corpus.sentences.filter(
                    state=State.UNPARSED, fingerprint__in=[arrival.fingerprint for arrival in arrivals]
                ).update(job=self._claim.job)
        unparsed = self._corpus.sentences.filter(state=State.UNPARSED, job=self._claim.job)
        for sentence, error in parse_sentences(self._claim, unparsed, start=_SHARE_OF_READING):
            if error:
                self._tally.note(InputError(f"Added without a graph: {_cause(error)}", line=lines.get(sentence.pk)))

    def _records(self, leamr: LeamrFiles | None) -> Iterator[Record | InputError]:
        items, options = read(self._text), self._claim.job.arguments
        if leamr:
            listed_only, gold = options["listed_only"], options["gold"]
            items = read_leamr(self._text, leamr.alignments, listed_only=listed_only, by_person=gold)
        for position, item in enumerate(items, 1):
            if isinstance(item, InputError) and item.source:
                raise item  # a JSON file that cannot be read: no record is whole without it
            try:
                if isinstance(item, Record):
                    item.require_sentence()
                    item = self._without_made_up_id(item) if item.id == str(position) else item
                yield item
            except InputError as error:
                yield error

    def _without_made_up_id(self, record: Record) -> Record:
        """MRP and LEAMR need ids, and number the records that have none. Back here, those are the same sentences."""
        unnamed = self._unnamed.sentence(record.require_sentence(), {})
        if not saving.known_sentences(self._corpus, [unnamed]):
            return record
        return replace(record, metadata={key: value for key, value in record.metadata.items() if key != "id"})

    def _add_graphs(self, records: list[Record]) -> None:
        arrivals = [self._arrival(record) for record in records]
        known = saving.known_sentences(self._corpus, arrivals)
        # Aligning is slow, so it is done before the transaction, and not for what is here already.
        aligned = [
            None if self._has(known.get(arrival.fingerprint), record) else self._aligned(record)
            for arrival, record in zip(arrivals, records, strict=True)
        ]
        with transaction.atomic():
            self._report("Importing", records[-1])
            for sentence, record in zip(saving.add_sentences(self._corpus, arrivals), aligned, strict=True):
                self._add_graph(sentence, record)

    def _add_graph(self, sentence: Sentence, record: Record | None) -> None:
        if record is None or not saving.lock(sentence):
            self._count(sentence, changed=False)
            return
        head = sentence.head_of(self._annotator)
        if head and self._annotator and head.origin != Origin.IMPORT:
            self._tally.refuse(record.error("You have edited this sentence here, so your version was kept"))
            return
        if record.require_sentence().text != sentence.text:
            record = _respaced(record, sentence)
        revision = Revision(origin=Origin.IMPORT, author=self._claim.job.owner, state=self._state, base=head)
        saving.append(sentence, self._annotator, record, revision)
        if sentence.job_id != self._claim.job.pk:
            sentence.metadata = list({**dict(sentence.metadata), **record.metadata}.items())
            sentence.save(update_fields=["metadata"])
        self._count(sentence, changed=True)

    def _has(self, sentence: Sentence | None, record: Record) -> bool:
        """Tell whether a revision already says all that the record says."""
        if sentence is None:
            return False
        same = Revision.objects.filter(annotation__sentence=sentence, penman=write_graph(record.graph))
        if self._annotator:
            same = same.filter(annotation__annotator=self._annotator, state__in=CORRECTED)
        stored = (alignments_from_json(alignments) for alignments in same.values_list("alignments", flat=True))
        return any(_links(record.alignments) <= _links(alignments) for alignments in stored)

    @cached_property
    def _aligner(self) -> Engine[Record, Record]:
        return load_active("align", self._claim.job.arguments.get("aligner"), corpus=self._corpus)[1]

    def _aligned(self, record: Record) -> Record:
        if record.concept_spans:
            return record
        (aligned,) = self._aligner.run([record])
        if isinstance(aligned, AmrError):
            self._tally.note(record.error(f"Added without alignments: {_cause(aligned)}"))
            return record
        # The file's own alignments of edges stay.
        return replace(record, alignments=tuple(dict.fromkeys((*aligned.alignments, *record.alignments))))

    def _batches(self, items: Iterable[_Entry | InputError], size: int) -> Iterator[list[_Entry]]:
        remaining = iter(items)
        while batch := list(islice(remaining, size)):
            for item in batch:
                if isinstance(item, InputError):
                    self._tally.refuse(item)
            if good := [item for item in batch if not isinstance(item, InputError)]:
                yield good

    def _arrival(self, entry: Record | SentenceEntry) -> Sentence:
        assert entry.sentence is not None
        sentence = self._arrivals.sentence(entry.sentence, entry.metadata)
        sentence.job = self._claim.job
        return sentence

    def _count(self, sentence: Sentence, *, changed: bool) -> None:
        # By job, so that what an interrupted attempt added still counts as added.
        if sentence.job_id == self._claim.job.pk:
            self._tally.added += 1
        elif changed:
            self._tally.updated += 1
        else:
            self._tally.duplicates += 1

    def _report(self, verb: str, last: Record | SentenceEntry, *, share: float = 1) -> None:
        line = last.line or 0
        self._claim.report(f"{verb} line {line:,} of {self._lines:,}", share * line / self._lines)


def _respaced(record: Record, sentence: Sentence) -> Record:
    """The record over the stored text, which differs from its own only in spacing."""
    return replace(record, sentence=tokenize(sentence.text, record.require_sentence().words))


def _links(alignments: Iterable[Alignment]) -> set[tuple[int, object, bool]]:
    """Who is aligned to whom, however a format groups it. A person's link says all that a program's does, and more."""
    return {
        (token, end, by_person)
        for each in alignments
        for token in each.tokens
        for end in each.nodes or each.edges
        for by_person in {False, each.by_person}
    }


def _cause(error: AmrError) -> str:
    return error.message if isinstance(error, InputError) else str(error)
