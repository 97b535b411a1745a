"""Importing an upload in a worker. Each batch is one transaction, and a second run adds nothing twice."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from copy import copy
from dataclasses import replace
from functools import cached_property
from itertools import islice
from typing import TypeVar

from django.db import transaction
from django.db.models import Max

from amrcore.engine import Engine
from amrcore.english import tokenize
from amrcore.errors import AmrError, InputError
from amrcore.formats import SentenceEntry
from amrcore.record import Record
from amrweb.api.errors import Conflict
from amrweb.graphs.values import Json
from amrweb.jobs.running import Claim
from amrweb.versions.loading import load_active
from annotation import saving
from annotation.archive.reading import Archive
from annotation.archive.restoring import Restorer
from annotation.documents.groups import lock_corpus
from annotation.documents.outline import Outline, name_of_file, name_of_text, own_metadata
from annotation.hooks import parse_sentences
from annotation.imports.confidences import score_after
from annotation.imports.linked import LinkedSource, LinkImport, links_xml
from annotation.imports.matching import Matches, match, new_sentence
from annotation.imports.sources import NO_SENTENCE, Source, open_source, unpacked
from annotation.imports.tally import Tally
from annotation.imports.verdicts import Action, Verdict, judge
from annotation.lineage import follow
from annotation.models import Corpus, Import, Origin, Revision, Sentence, State
from annotation.schemes.importing import FOREIGN_FILE, NOT_ENGLISH, engine_for, first_settings, is_foreign
from annotation.search.indexing import index_again

_SHARE_OF_READING = 0.05  # of the progress of a text, whose parsing takes the rest
_GRAPHS_AT_ONCE, _TEXTS_AT_ONCE = 100, 200
_MOST_CHECKED = 100  # the warnings of a larger import are found afterwards, by a job of their own
_MOST_LINES_KEPT = 150_000  # a longer file is read twice, so that it need not fit in memory
_CHANGED_MEANWHILE = "It was changed here after this import was checked, and that version was kept"
_MENDED = "Its text has been mended here, so this graph no longer fits it"
_Source = Source | LinkedSource
_Item = TypeVar("_Item")


def import_upload(claim: Claim) -> Json:
    """Add the job's files to its corpus: graphs aligned, or text parsed. Or only say what that would do."""
    report, options = Import.objects.get(job=claim.job), claim.job.arguments
    matches: dict[int, Matches] = {}
    if report.as_of is None and (options.get("preview") or options.get("ask")):
        as_of = Revision.objects.aggregate(last=Max("pk"))["last"] or 0
        is_needed = options.get("preview") or report.corpus.sentences.exists()
        trial = _Pass(claim, report, matches, dry=True).run() if is_needed else Tally(report)
        waiting = bool(options.get("preview")) or trial.replaces or 2 * trial.counts["repeated"] > trial.counts["added"]
        with transaction.atomic():
            claim.hold()
            report.as_of, report.waiting = as_of, waiting
            report.save(update_fields=["as_of", "waiting"])
            if waiting:
                trial.store()
    if not report.waiting:
        _Pass(claim, report, matches, dry=False).run()
        score_after(claim, report)
    report.refresh_from_db()
    return {**report.counts, "problems": report.problems, "import": report.pk, "waiting": report.waiting}


class _Pass:
    """One pass over the files. A ``dry`` one decides all that the real one would, and stores nothing."""

    def __init__(self, claim: Claim, report: Import, matches: dict[int, Matches], *, dry: bool) -> None:
        self._claim, self._report, self._matches, self._dry = claim, report, matches, dry
        self._corpus = copy(report.corpus) if dry else report.corpus  # a first file may settle its language
        self._options, self._uploader = claim.job.arguments, claim.job.owner
        self._annotator = self._uploader if self._options["state"] == State.DONE else None
        self._tally = Tally(report)
        self._met: set[str] = set()
        self._is_foreign = False  # the present file
        self._graphs = 0  # in the files so far
        self._changed = set(report.changes.values_list("sentence", flat=True))  # by an interrupted attempt
        self._links = LinkImport(claim.job, self._corpus, self._annotator)
        self._unparsed: dict[int, tuple[str, int | None]] = {}

    def run(self) -> Tally:
        waiting = []  # XML, which names the graphs of other files
        with self._claim.job.upload.open("rb") as upload:
            for number, (name, file) in enumerate(unpacked(upload, self._report.names)):
                with self._reading(name):
                    if xml := links_xml(file):
                        waiting.append((name, xml))
                    else:
                        self._add(number, name, open_source(file, self._options, name), dict(self._tally.counts))
        if not self._dry:
            for name, xml in waiting:
                with self._reading(name):
                    self._store_links(self._links.store_xml(xml, name_of_file(name)))
            if self._graphs > _MOST_CHECKED:
                index_again(self._corpus)
            self._parse()
        return self._tally

    @contextmanager
    def _reading(self, name: str) -> Iterator[None]:
        """Of several files, one that cannot be read is listed, and the others go on."""
        is_alone = not self._report.names[1:]
        self._tally.file = "" if is_alone else name
        try:
            yield
        except (InputError, Conflict) as error:
            if is_alone:
                raise
            self._tally.refuse(error)

    def _add_document(self, name: str, source: LinkedSource) -> None:
        self._settle_language(source)
        outline = Outline(self._corpus, source.document.id or name_of_file(name) or self._corpus.name, whole=True)
        matches = source.match(self._corpus)
        for fault in source.document.faults:
            self._tally.note(fault)
        self._add_entries(source, source.entries(), matches, outline)
        if not self._dry:
            self._store_links(
                self._links.store(source, [self._joined.get(each, each) for each in matches.fingerprints])
            )

    @transaction.atomic
    def _store_links(self, problems: Iterator[InputError]) -> None:
        """The links are stored as their problems are gone through."""
        self._claim.hold()
        for problem in problems:
            self._tally.note(problem)
        self._tally.store()

    def _add(self, number: int, name: str, source: Source | Archive, counts: dict[str, int]) -> None:
        if isinstance(source, Archive):
            Restorer(self._claim, self._report, self._tally, source, dry=self._dry).run()
            return
        if documents := source.documents(name):
            for document in self._good(documents):
                self._add_document(name, document)
            return
        self._settle_language(source)
        kept = None
        if number not in self._matches:
            self._claim.report("Reading", 0)
            kept = list(source.entries()) if source.line_count <= _MOST_LINES_KEPT else None
            good = (entry for entry in kept or source.entries() if not isinstance(entry, InputError))
            # One that was under way at an upgrade finds what it added as any other import's sentences.
            job, match_text = self._claim.job.pk if self._report.tracked else None, self._options.get("match_text")
            self._matches[number] = match(
                self._corpus,
                good,
                job=job,
                match_text=bool(match_text) or job is None,
                done=self._annotator is not None,
            )
        outline = Outline(self._corpus, name_of_file(name) or _name_of_pasted(source), source.paragraph_lines())
        self._add_entries(source, kept or source.entries(), self._matches[number], outline)
        if self._tally.counts == counts:
            raise InputError(NO_SENTENCE)

    def _add_entries(
        self,
        source: _Source,
        entries: Iterable[Record | SentenceEntry | InputError],
        matches: Matches,
        outline: Outline,
    ) -> None:
        self._graphs += len(matches.fingerprints) if source.has_graphs else 0
        size = _GRAPHS_AT_ONCE if source.has_graphs else _TEXTS_AT_ONCE
        for batch in _batches(enumerate(self._good(entries)), size):
            arrivals = [self._arrival(entry, matches.fingerprints[index]) for index, entry in batch]
            self._tally.counts["repeated"] += sum(index in matches.repeated for index, _ in batch)
            self._add_batch(source, outline, arrivals, [entry for _, entry in batch])

    def _settle_language(self, source: _Source) -> None:
        corpus, options = self._corpus, self._options
        source.language = corpus.language
        if not self._tally.counts["added"] and not corpus.sentences.exists():
            changes = first_settings(corpus, source.entries(), options)
            vars(corpus).update(changes)
            if not self._dry:
                Corpus.objects.filter(pk=corpus.pk).update(**changes)
            if "language" in changes and "language" not in options:
                self._tally.note(InputError(NOT_ENGLISH))
            source.language = corpus.language
        self._is_foreign = is_foreign(corpus, source.entries(), options)
        if self._is_foreign:
            self._tally.note(InputError(FOREIGN_FILE))

    def _good(self, entries: Iterable[_Item | InputError]) -> Iterator[_Item]:
        for entry in entries:
            if isinstance(entry, InputError):
                self._tally.refuse(entry)
            else:
                yield entry

    def _arrival(self, entry: Record | SentenceEntry, fingerprint: str) -> Sentence:
        assert entry.sentence is not None
        sentence = new_sentence(
            self._corpus, entry.sentence, entry.metadata, self._joined.get(fingerprint, fingerprint)
        )
        sentence.job = self._claim.job
        return sentence

    @cached_property
    def _joined(self) -> dict[str, str]:
        """For each sentence that was joined to another, the other's fingerprint."""
        mended = self._corpus.sentences.exclude(mends=[]).only("corpus", "fingerprint", "mends")
        return {old: sentence.fingerprint for sentence in mended for old in sentence.joined_fingerprints}

    def _add_batch(
        self, source: _Source, outline: Outline, arrivals: list[Sentence], entries: list[Record | SentenceEntry]
    ) -> None:
        known = saving.known_sentences(self._corpus, arrivals)
        stored = [known.get(arrival.fingerprint) for arrival in arrivals]
        if self._dry:
            self._say("Checking", source, entries[-1])
            for arrival, sentence, entry in zip(arrivals, stored, entries, strict=True):
                self._count(sentence or arrival, entry, self._judge(sentence, entry, source))
            return
        # Aligning is slow, so it is done before the transaction, and only for what is to be stored.
        aligned = [self._aligned(entry, sentence, source) for sentence, entry in zip(stored, entries, strict=True)]
        with transaction.atomic():
            self._say("Importing" if source.has_graphs else "Reading", source, entries[-1])
            lock_corpus(self._corpus.pk)
            outline.place(arrivals, [entry.line for entry in entries], known)
            sentences = saving.add_sentences(self._corpus, arrivals)
            is_whole = saving.lock_all(sentences) == len({sentence.pk for sentence in sentences})
            first_graphs: list[tuple[Sentence, Record]] = []
            for arrival, sentence, entry in zip(arrivals, sentences, aligned, strict=True):
                if not (is_whole or saving.lock(sentence)):
                    self._tally.refuse(InputError("Its sentence has just been deleted", line=entry.line))
                    continue
                verdict = self._judge(None if sentence is arrival else sentence, entry, source)
                self._count(sentence, entry, verdict)
                if isinstance(entry, Record) and sentence is arrival:
                    first_graphs.append((sentence, entry))
                elif isinstance(entry, Record) and verdict.action in (Action.STORE, Action.RESTORE):
                    self._store(sentence, entry, verdict)
                elif sentence.state == State.UNPARSED and isinstance(source, Source) and not self._is_foreign:
                    self._unparsed[sentence.pk] = (self._tally.file, entry.line)
            self._store_first(first_graphs)
            self._tally.store()

    def _judge(self, sentence: Sentence | None, entry: Record | SentenceEntry, source: _Source) -> Verdict:
        if not isinstance(entry, Record):
            return Verdict(Action.NONE)
        if sentence is None:
            return Verdict(Action.STORE)
        if sentence.mends and "".join(sentence.text.split()) != "".join(entry.require_sentence().text.split()):
            return Verdict(Action.REFUSE, reason=_MENDED)
        verdict = judge(sentence, entry, self._annotator, self._uploader, mrp=source.is_mrp)
        current, as_of = verdict.current, self._report.as_of
        is_own = sentence.job_id == self._claim.job.pk or sentence.pk in self._changed
        if verdict.action in (Action.STORE, Action.RESTORE) and current and as_of is not None and not is_own:
            replaced = verdict.head if verdict.outranked else current
            if replaced and replaced.pk > as_of and replaced.origin != Origin.MODEL:
                return Verdict(Action.REFUSE, current, reason=_CHANGED_MEANWHILE)
        return verdict

    def _count(self, sentence: Sentence, entry: Record | SentenceEntry, verdict: Verdict) -> None:
        tally, current = self._tally, verdict.current
        stores = verdict.action in (Action.STORE, Action.RESTORE)
        place: Json = {"line": entry.line, "record": entry.metadata.get("id")}
        # By job, so that what an interrupted attempt added still counts as added.
        if sentence.job_id == self._claim.job.pk and sentence.fingerprint not in self._met:
            tally.counts["added"] += 1
            if self._report.names[1:]:
                self._met.add(sentence.fingerprint)
            return
        if verdict.action is Action.REFUSE:
            tally.refuse(InputError(verdict.reason, **place))
        elif verdict.outranked and current:
            message = f"The {current.state} version of sentence {sentence.position} counts, and not this graph"
            tally.outrank(InputError(message, **place))
        else:
            tally.counts["updated" if stores or sentence.pk in self._changed else "duplicates"] += 1
        before = verdict.head if verdict.outranked else current
        if stores and before and isinstance(entry, Record):
            tally.replace(sentence, before, verdict.source.record() if verdict.source else entry)

    def _store_first(self, graphs: list[tuple[Sentence, Record]]) -> None:
        """Store the graphs of new sentences, all at once."""
        arrivals = [(sentence, record, self._revision(None)) for sentence, record in graphs]
        saving.append_first(arrivals, self._annotator, checked=self._graphs <= _MOST_CHECKED)

    def _revision(self, base: Revision | None) -> Revision:
        state = State.DONE if self._annotator else State.SUGGESTED
        return Revision(origin=Origin.IMPORT, author=self._uploader, state=state, base=base)

    def _store(self, sentence: Sentence, record: Record, verdict: Verdict) -> None:
        head, metadata = verdict.head, sentence.metadata
        rank, error = head.annotation.rank if head else 0, sentence.error
        if verdict.source is None:
            added = {key: value for key, value in own_metadata(record.metadata).items() if key != "id"}
            sentence.metadata = list({**dict(metadata), **added}.items())
            if record.require_sentence().text != sentence.text:
                record = replace(record, sentence=tokenize(sentence.text, record.require_sentence().words))
        if verdict.action is Action.RESTORE and head and verdict.source:
            revision = follow(head, verdict.source.record(), self._uploader)
        else:
            revision = self._revision(head)
            record = replace(verdict.source.record(), confidence=None) if verdict.source else record
            saving.append(sentence, self._annotator, record, revision)
        if dict(sentence.metadata) != dict(metadata):
            sentence.save(update_fields=["metadata"])
        if sentence.job_id != self._claim.job.pk:
            self._report.changes.create(
                sentence=sentence, before=head, after=revision, rank=rank, metadata=metadata, error=error
            )
            self._changed.add(sentence.pk)

    def _parse(self) -> None:
        engine = engine_for("parse", self._corpus, self._options)
        ids = list(self._unparsed) if engine else []
        for sentence, error in parse_sentences(self._claim, ids, engine, _SHARE_OF_READING):
            if error:
                self._tally.file, line = self._unparsed[sentence.pk]
                self._tally.note(InputError(f"Added without a graph: {_cause(error)}", line=line))
        with transaction.atomic():
            self._claim.hold()
            self._tally.store()

    @cached_property
    def _aligner(self) -> Engine[Record, Record] | None:
        name = engine_for("align", self._corpus, self._options)
        return load_active("align", name, corpus=self._corpus)[1] if name else None

    def _aligned(
        self, entry: Record | SentenceEntry, sentence: Sentence | None, source: _Source
    ) -> Record | SentenceEntry:
        if not isinstance(entry, Record) or entry.concept_spans or _is_aligned_as_meant(source) or self._is_foreign:
            return entry
        verdict = self._judge(sentence, entry, source)
        if verdict.action is not Action.STORE or verdict.source or self._aligner is None:
            return entry
        (aligned,) = self._aligner.run([entry])
        if isinstance(aligned, AmrError):
            self._tally.note(entry.error(f"Added without alignments: {_cause(aligned)}"))
            return entry
        # The file's own alignments of edges stay.
        return replace(entry, alignments=tuple(dict.fromkeys((*aligned.alignments, *entry.alignments))))

    def _say(self, verb: str, source: _Source, last: Record | SentenceEntry) -> None:
        line, share = last.line or 0, 1 if source.has_graphs or self._dry else _SHARE_OF_READING
        where = f" of {self._tally.file}" if self._tally.file else ""
        self._claim.report(f"{verb} line {line:,} of {source.line_count:,}{where}", share * line / source.line_count)


def _is_aligned_as_meant(source: _Source) -> bool:
    """UMR lists the nodes that have no words, so the aligner must not give them any."""
    return isinstance(source, LinkedSource) and source.is_umr


def _name_of_pasted(source: Source) -> str:
    """Pasted text is a document only if it is running text of several sentences."""
    if not source.is_running_text:
        return ""
    first = list(islice((each for each in source.entries() if isinstance(each, SentenceEntry)), 2))
    return name_of_text(first[0].sentence.text) if first[1:] and not first[0].metadata else ""


def _batches(items: Iterable[_Item], size: int) -> Iterator[list[_Item]]:
    remaining = iter(items)
    while batch := list(islice(remaining, size)):
        yield batch


def _cause(error: AmrError) -> str:
    return error.message if isinstance(error, InputError) else str(error)
