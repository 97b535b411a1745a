"""What an imported graph does to a sentence that the corpus has already. docs/importing.md states the rules."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from enum import Enum, auto

from amrcore.alignment import Alignment
from amrcore.formats import FORMATS, WORD_GRAPH_FORMATS, read, write, write_graph
from amrcore.graph_kind import GraphKind
from amrcore.record import Record
from amrcore.word_graph import from_record
from amrweb.accounts.models import User
from annotation.imports.matching import outline
from annotation.lineage import before_renames, content, through_renames
from annotation.models import CORRECTED, Annotation, Origin, Revision, Sentence, State

_PENMAN_FORMATS = [name for name in FORMATS if name not in ("leamr", "mrp", "jsonl")]
_COMMENTS = "conllu-comments"


class Action(Enum):
    NONE = auto()
    REFUSE = auto()
    STORE = auto()
    """In the uploader's annotation, or as the suggestion."""
    RESTORE = auto()
    """In the annotation that counts, which said this until a rename changed it."""


@dataclass(frozen=True)
class Verdict:
    """``current`` counts now, and if the graph is ``outranked``, goes on counting. ``head`` is what the graph follows.

    ``source`` is a revision that says all that the file does, and so is stored in its place, with nothing lost.
    """

    action: Action
    current: Revision | None = None
    head: Revision | None = None
    source: Revision | None = None
    outranked: bool = False
    reason: str = ""


def judge(sentence: Sentence, record: Record, annotator: User | None, uploader: User | None, *, mrp: bool) -> Verdict:
    """Decide for a graph that is to be ``annotator``'s done work, or with None a suggestion."""
    annotations = _annotations(sentence, uploader)
    current = _current(annotations)
    if current is None:
        return Verdict(Action.STORE)
    graph = _Graph(record, mrp=mrp)
    if (kind := current.record().kind) is not record.kind:
        if graph.is_in(current):
            return Verdict(Action.NONE, current)
        return Verdict(
            Action.REFUSE, current, reason=f"Here it has {kind.noun}, which {record.kind.noun} does not replace"
        )

    if annotator is None or _is_done_for(annotator, current):
        if graph.is_in(current):
            return Verdict(Action.NONE, current)
        _, *earlier = through_renames(current)
        if current.annotation.head_id == current.pk and (source := next(filter(graph.is_in, earlier), None)):
            return Verdict(Action.RESTORE, current, current, source)

    own = next((each for each in annotations if each.annotator_id == (annotator and annotator.pk)), None)
    head = own.head if own else None
    state = State.DONE if annotator else State.SUGGESTED
    if own and own.standing and (annotator is None or own.standing.state in CORRECTED) and graph.is_in(own.standing):
        return Verdict(Action.NONE, current, outranked=True)
    if annotator and head and (reason := _why_kept(head)):
        return Verdict(Action.REFUSE, current, reason=reason)
    past = Revision.objects.filter(annotation__in=annotations).select_related("annotation__sentence").order_by("-pk")
    source = next(filter(graph.is_in, sorted(past, key=lambda each: each.pk != current.pk)), None)
    outranked = State.values.index(current.state) > State.values.index(state)
    return Verdict(Action.STORE, current, head, source, outranked)


def _annotations(sentence: Sentence, uploader: User | None) -> list[Annotation]:
    """Every member can read an import's counts, so blind work takes no part in them."""
    found = sentence.annotations.select_related("head", "standing__annotation__sentence")
    return [each for each in found if not sentence.blind or each.annotator_id in (None, uploader and uploader.pk)]


def _current(annotations: list[Annotation]) -> Revision | None:
    standing = [(each.standing, each.rank) for each in annotations if each.standing]
    return max(standing, key=lambda each: (State.values.index(each[0].state), each[1]), default=(None, 0))[0]


def _is_done_for(annotator: User, current: Revision) -> bool:
    """A copy of work done here is no second opinion. Two annotators' files are, even where they agree."""
    is_own = current.annotation.annotator_id == annotator.pk
    return current.state in CORRECTED and (is_own or before_renames(current).origin == Origin.EDITOR)


def _why_kept(head: Revision) -> str:
    first = before_renames(head)
    if first.origin != Origin.IMPORT:
        return "You have edited this sentence here, so your version was kept"
    if content(first) != content(head):
        return "A rename has changed your version since it was imported, so it was kept: undo the rename first"
    return ""


class _Graph:
    """A file's record, which may be a stored one less what its format cannot hold."""

    def __init__(self, record: Record, *, mrp: bool) -> None:
        self._record, self._mrp = record, mrp
        self._penman = write_graph(record.graph)

    def is_in(self, revision: Revision) -> bool:
        """Tell whether a revision says all that the record says."""
        stored = replace(revision.record(), metadata={})
        if revision.penman == self._penman and self._is_aligned_as(stored):
            return True
        if self._record.kind is GraphKind.WORDS:
            formats = ["mrp"] if self._mrp else WORD_GRAPH_FORMATS
            return _word_facts(self._record) in map(_word_facts, _read_back(stored, formats))
        if outline(stored.graph) != outline(self._record.graph) or not (self._mrp or revision.penman == self._penman):
            return False
        copies = _read_back(stored, ["mrp"] if self._mrp else _PENMAN_FORMATS)
        return any(write_graph(copy.graph) == self._penman and self._is_aligned_as(copy) for copy in copies)

    def _is_aligned_as(self, stored: Record) -> bool:
        own = self._record
        same_words = own.require_sentence().words == stored.require_sentence().words
        return not own.alignments or (same_words and _links(own.alignments) <= _links(stored.alignments))


def _read_back(record: Record, formats: Iterable[str]) -> Iterator[Record]:
    copies = (next(read("".join(write([record], name)))) for name in formats)
    return (copy for copy in copies if isinstance(copy, Record))


def _word_facts(record: Record) -> object:
    """Without the framework, which SDP leaves to be guessed from the whole file, and CoNLL-U's comment lines."""
    graph = from_record(record)
    words = [replace(word, notes=tuple(each for each in word.notes if each[0] != _COMMENTS)) for word in graph.words]
    return graph.sentence.words, words, set(graph.arcs), set(graph.tops)


def _links(alignments: Iterable[Alignment]) -> set[tuple[int, object, bool]]:
    """Who is aligned to whom, however a format groups it. A person's link says all that a program's does, and more."""
    return {
        (token, end, by_person)
        for each in alignments
        for token in each.tokens
        for end in each.nodes or each.edges
        for by_person in {False, each.by_person}
    }
