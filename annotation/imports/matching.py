"""Finding which of a file's sentences the corpus has already. docs/importing.md states the rules.

Each entry gets a fingerprint: that of the stored sentence which it is, or else a new one. A new fingerprint owes
something to all the words of the file, so two files that share a sentence both keep it, and a second run of the same
file finds what the first added.
"""

from __future__ import annotations

import hashlib
import json
import re
from bisect import bisect_left
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from uuid import UUID

from django.db.models import Count

from amrcore import sentence as core
from amrcore.formats import SentenceEntry, read_graph
from amrcore.graph import Graph, unquote
from amrcore.record import Record
from amrweb.graphs import values
from annotation.models import CORRECTED, Corpus, Revision, Sentence
from annotation.texts import text_key

_BATCH = 500
_REPEAT = re.compile(r"(?<=.)#[0-9]+$")


@dataclass(frozen=True)
class Matches:
    """A fingerprint for each entry. The ``repeated`` entries are new, though the corpus has their text."""

    fingerprints: list[str]
    repeated: set[int]


@dataclass(frozen=True, slots=True)
class _Arrival:
    identifier: str
    digest: str
    text_key: str
    spelling: int
    is_tokenized: bool
    outline: int | None


@dataclass(frozen=True, slots=True)
class _Stored:
    pk: int
    position: int
    fingerprint: str
    state: str
    job: UUID | None


_Groups = dict[tuple[int, str], list[_Stored]]
_Outlines = Callable[[int], list[int]]


def match(
    corpus: Corpus,
    entries: Iterable[Record | SentenceEntry],
    *,
    job: UUID | None = None,
    match_text: bool = False,
    done: bool = False,
) -> Matches:
    """Place a file's entries. What an earlier attempt at the same ``job`` added does not change the answer."""
    arrivals, scope = _read(entries)
    groups = _candidates(corpus, arrivals, job)
    outlines = cache(_outlines)
    keys = _group_keys(arrivals, groups, outlines, done=done)
    fingerprints = list(_new_fingerprints(arrivals, scope, keys))

    by_fingerprint = {stored.fingerprint: stored for group in groups.values() for stored in group}
    again = {index: by_fingerprint[each] for index, each in enumerate(fingerprints) if each in by_fingerprint}
    pairs = _Pairing(arrivals, again, outlines).pair(keys, groups)
    found = {index: stored for index, stored in pairs.items() if index not in again}
    has_graphs = any(arrival.outline is not None for arrival in arrivals)
    returns = match_text or (has_graphs and _is_about(corpus, found, len(arrivals)))
    returns = returns or _was_imported_untracked(corpus, groups, len(arrivals))

    repeated = set()
    for index, stored in found.items():
        if returns or (keys[index] or (0, ""))[1]:
            fingerprints[index] = stored.fingerprint
        else:
            repeated.add(index)
    return Matches(fingerprints, repeated)


def new_sentence(corpus: Corpus, tokenized: core.Sentence, metadata: Mapping[str, str], fingerprint: str) -> Sentence:
    """An unsaved sentence, for `saving.add_sentences`."""
    return Sentence(
        corpus=corpus,
        identifier=metadata.get("id", ""),
        text=tokenized.text,
        tokens=values.tokens_to_json(tokenized),
        metadata=list(metadata.items()),
        fingerprint=fingerprint,
        text_key=text_key(tokenized.text),
    )


def outline(graph: Graph) -> int:
    """A hash of a graph that is blind to variables, layout and quotation marks, as MRP is."""
    label = {node.id: unquote(node.label) for node in graph.nodes}
    edges = sorted((label[edge.source], edge.role, label[edge.target]) for edge in graph.edges)
    return hash((label[graph.top], *edges))


def _read(entries: Iterable[Record | SentenceEntry]) -> tuple[list[_Arrival], str]:
    arrivals, scope = [], hashlib.sha256()
    for entry in entries:
        assert entry.sentence is not None
        identifier, text = entry.metadata.get("id", ""), entry.sentence.text
        graph = entry.graph if isinstance(entry, Record) else None
        is_tokenized = graph is not None and graph.kind.has_own_tokens
        # Where the sentences end is left out, so that a better splitter still knows the file.
        scope.update("".join((identifier, *text.split())).encode(errors="replace"))
        digest = _digest([identifier, text.split()])
        spelling = _spelling(text, tokenized=is_tokenized)
        shape = None if graph is None else outline(graph)
        arrivals.append(_Arrival(identifier, digest, text_key(text), spelling, is_tokenized, shape))
    return arrivals, scope.hexdigest()


def _digest(value: object) -> str:
    return hashlib.sha256(json.dumps(value).encode()).hexdigest()[:40]


def _spelling(text: str, *, tokenized: bool) -> int:
    """SDP has tokens and no text, so for word graphs the spaces do not count."""
    return hash("".join(text.split())) if tokenized else hash(tuple(text.split()))


def _new_fingerprints(
    arrivals: Sequence[_Arrival], scope: str, keys: Sequence[tuple[int, str] | None]
) -> Iterator[str]:
    counts: Counter[str] = Counter()
    for arrival, key in zip(arrivals, keys, strict=True):
        # An id names its sentence in any file, even in two that are imported at once.
        digest = arrival.digest if arrival.identifier and key is None else _digest([scope, arrival.digest])
        counts[digest] += 1
        yield f"{digest}:{counts[digest]}"


def _candidates(corpus: Corpus, arrivals: Sequence[_Arrival], job: UUID | None) -> _Groups:
    """The stored sentences that are spelt as an arrival is, by spelling and id."""
    sentences = (corpus.sentences.exclude(job=job) if job else corpus.sentences.all()).order_by()
    columns = ("pk", "position", "fingerprint", "state", "job", "identifier", "text")
    wanted, groups = {arrival.spelling for arrival in arrivals}, defaultdict(list)

    def note(row: Sequence[object], identifier: str, spellings: set[int]) -> None:
        for spelling in spellings & wanted:
            groups[spelling, identifier].append(_Stored(*row))  # type: ignore[arg-type]

    keys = list({arrival.text_key for arrival in arrivals if not arrival.is_tokenized})
    for first in range(0, len(keys), _BATCH):
        # Asked for the corpus as well, SQLite would read all of it for each batch.
        alike = Sentence.objects.filter(text_key__in=keys[first : first + _BATCH]).order_by()
        for owner, *row, identifier, text in alike.values_list("corpus", *columns):
            if owner == corpus.pk and (job is None or row[-1] != job):
                note(row, identifier, {_spelling(text, tokenized=False)})
    if any(arrival.is_tokenized for arrival in arrivals):
        for *row, identifier, text, tokens in sentences.values_list(*columns, "current__tokens").iterator(_BATCH):
            texts = (text, "".join(token["text"] for token in tokens or ()))
            note(row, identifier, {_spelling(each, tokenized=True) for each in texts})
    return {key: sorted(group, key=lambda stored: stored.position) for key, group in groups.items()}


def _group_keys(
    arrivals: Sequence[_Arrival], groups: _Groups, outlines: _Outlines, *, done: bool
) -> list[tuple[int, str] | None]:
    """The group of each arrival. A number may be one sentence's id, and the place in an export of its twin."""

    def likeness(arrival: _Arrival, key: tuple[int, str]) -> tuple[bool, bool]:
        """Whether a group's likest sentence has the arrival's graph, and whether it is as finished."""
        return max(
            (arrival.outline in outlines(each.pk)[:1], (each.state in CORRECTED) == done) for each in groups[key]
        )

    options = [
        [key for name in _names(arrival.identifier) if (key := (arrival.spelling, name)) in groups]
        for arrival in arrivals
    ]
    keys = [own[0] if own else None for own in options]
    claimed = Counter(keys)
    for index, (arrival, own) in enumerate(zip(arrivals, options, strict=True)):
        place = str(index + 1)
        if len(own) > 1 and own[0][1] == place and claimed[own[-1]] < len(groups[own[-1]]):
            named, unnamed = likeness(arrival, own[0]), likeness(arrival, own[-1])
            is_taken = claimed[own[0]] > len(groups[own[0]])
            if is_taken or (unnamed > named and (unnamed[0] or arrival.identifier != place)):
                keys[index] = own[-1]
                claimed.update({own[0]: -1, own[-1]: 1})
    return keys


def _names(identifier: str) -> list[str]:
    """Some formats number the records that have no id. SDP writes 7 as 20000007, and LEAMR a second 7 as 7#2."""
    names = list(dict.fromkeys([identifier, _REPEAT.sub("", identifier)]))
    if (number := names[-1]).isascii() and number.isdecimal():
        is_sdp = len(number) == 8 and number.startswith("2")
        names += [number[1:].lstrip("0"), ""] if is_sdp else [""]
    return names


class _Pairing:
    """Pairs entries with stored sentences. Where several are spelt alike, their neighbours and graphs tell which."""

    def __init__(self, arrivals: Sequence[_Arrival], known: Mapping[int, _Stored], outlines: _Outlines) -> None:
        self._arrivals = arrivals
        self._pairs = dict(known)
        self._taken = {stored.pk for stored in known.values()}
        self._anchors: list[int] = []
        self._outlines = outlines

    def pair(self, keys: Sequence[tuple[int, str] | None], groups: _Groups) -> dict[int, _Stored]:
        indexes, doubtful = defaultdict(list), []
        for index, key in enumerate(keys):
            if key and index not in self._pairs:
                indexes[key].append(index)
        for key, own in indexes.items():
            free = [stored for stored in groups[key] if stored.pk not in self._taken]
            if len(free) == len(own):
                for index, stored in zip(own, free, strict=True):
                    self._take(index, stored)
            else:
                doubtful.append((own, free))
        self._anchors = sorted(self._pairs)
        for own, free in doubtful:
            self._choose(own, free)
        return self._pairs

    def _choose(self, indexes: list[int], stored: list[_Stored]) -> None:
        def is_now(index: int, each: _Stored) -> bool:
            return self._arrivals[index].outline in self._outlines(each.pk)[:1]

        def was_once(index: int, each: _Stored) -> bool:
            return self._arrivals[index].outline in self._outlines(each.pk)

        tests: list[Callable[[int, _Stored], bool]] = [lambda index, each: True]
        if self._arrivals[indexes[0]].outline is not None:
            tests = [is_now, was_once, *tests]
        for in_place in (True, False):
            for test in tests:
                for index in (index for index in indexes if index not in self._pairs):
                    low, expected, high = self._place(index)
                    free = (each for each in stored if each.pk not in self._taken)
                    near = [each for each in free if not in_place or low < each.position < high]
                    near.sort(key=lambda each: abs(each.position - expected))
                    if chosen := next((each for each in near if test(index, each)), None):
                        self._take(index, chosen)

    def _place(self, index: int) -> tuple[float, int, float]:
        """The positions of an entry's nearest sure neighbours, with the position that they suggest between them."""
        at = bisect_left(self._anchors, index)
        before, after = self._anchors[max(at - 1, 0) : at], self._anchors[at : at + 1]
        low = self._pairs[before[0]].position if before else 0
        high = self._pairs[after[0]].position if after else float("inf")
        nearest = min(before + after, key=lambda anchor: abs(anchor - index), default=None)
        return low, index + 1 if nearest is None else self._pairs[nearest].position + index - nearest, high

    def _take(self, index: int, stored: _Stored) -> None:
        self._pairs[index] = stored
        self._taken.add(stored.pk)


def _outlines(sentence: int) -> list[int]:
    """Of a sentence's graphs, with the one that counts first."""
    revisions = Revision.objects.filter(annotation__sentence=sentence)
    rows = revisions.values_list("pk", "annotation__sentence__current", "penman")
    penmans = dict.fromkeys(penman for _, _, penman in sorted(rows, key=lambda row: row[0] != row[1]))
    return [outline(read_graph(penman)) for penman in penmans]


def _is_about(corpus: Corpus, found: Mapping[int, _Stored], size: int) -> bool:
    """Tell an export or a corrected file from another text that shares some sentences by chance."""
    if 2 * len(found) > size:
        return True
    shared = Counter(stored.job for stored in found.values() if stored.job)
    sizes = _sizes(corpus) if shared else {}
    return any(count > 1 and 2 * count > sizes.get(job, 0) for job, count in shared.items())


def _was_imported_untracked(corpus: Corpus, groups: _Groups, size: int) -> bool:
    """The first release's fingerprints owe nothing to their file, which is known by its length and its sentences."""
    untracked = dict(corpus.imports.filter(tracked=False).values_list("job", "counts")) if groups else {}
    if not untracked:
        return False
    shared = Counter(stored.job for stored in {stored for group in groups.values() for stored in group})
    for job, count in _sizes(corpus).items():
        if job in untracked and shared[job] == count:
            read = sum(untracked[job].get(name, 0) for name in ("added", "updated", "duplicates"))
            if read in (0, size):  # one that was cancelled has no counts
                return True
    return False


def _sizes(corpus: Corpus) -> dict[UUID, int]:
    """How many of the corpus's sentences each import's job brought."""
    return dict(corpus.sentences.order_by().values_list("job").annotate(Count("pk")))
