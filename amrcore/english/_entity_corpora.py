"""Sentences with their names marked, from entity corpora and from the ``:name`` subgraphs of AMRs."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from amrcore.english._demonyms import country_of
from amrcore.english._values import Entity
from amrcore.graph import Graph, unquote
from amrcore.record import Record

_KINDS = {
    name: kind
    for kind, names in {
        "person": "PER person family",
        "organization": """ORG group corporation organization company government-organization military team league
            criminal-organization political-party school university research-institute newspaper publication""",
        "location": """LOC location city city-district county state province territory country local-region
            country-region world-region continent ocean sea lake river gulf bay strait canal peninsula mountain volcano
            valley canyon island desert forest moon planet star facility airport station port tunnel bridge road
            building theater museum palace hotel worship-place sports-facility park zoo""",
    }.items()
    for name in names.split()
}
_LONGEST_NAME = 12


class Marked(NamedTuple):
    """A sentence and its names. ``marks_other`` is false if its corpus leaves the kind ``other`` unmarked."""

    words: Sequence[str]
    entities: Sequence[Entity]
    marks_other: bool = True


def read_marked(path: Path) -> list[Marked]:
    """Read Universal NER's ``.iob2``, or a file of a word and its IOB label on each line."""
    is_universal = path.suffix == ".iob2"
    sentences = []
    for block in re.split(r"\n\s*\n", path.read_text(encoding="utf-8")):
        lines = [line for line in block.split("\n") if line and not line.startswith(("# ", "-DOCSTART-"))]
        rows = [line.split("\t")[1:3] if is_universal else line.rsplit(maxsplit=1) for line in lines]
        if rows:
            words, labels = zip(*rows, strict=True)
            names = [name for name in _spans(labels) if not _is_demonym(words, name)]
            sentences.append(Marked(words, names, marks_other=not is_universal))
    return sentences


def marked_by_graphs(records: Iterable[Record]) -> Iterator[Marked]:
    """The sentences that spell out every name of their graph. ``French`` for France is no name, and is allowed."""
    for record in records:
        if record.sentence and record.sentence.words:
            words = record.sentence.words
            if (entities := _locate(words, _names(record.graph))) is not None:
                yield Marked(words, entities)


def _spans(labels: Sequence[str]) -> Iterator[Entity]:
    start = 0
    for end, (label, following) in enumerate(zip(labels, [*labels[1:], "O"], strict=True), 1):
        if label == "O" or following != f"I{label[1:]}":
            if label != "O":
                yield Entity(start, end, _KINDS.get(label[2:], "other"))
            start = end


def _is_demonym(words: Sequence[str], name: Entity) -> bool:
    return name.kind == "other" and country_of(words[name.start : name.end]) is not None


def _names(graph: Graph) -> dict[str, str]:
    """The kind of each name, by its letters and digits."""
    names = {}
    for edge in graph.edges:
        if edge.role == ":name":
            parts = [unquote(graph[op.target].label) for op in graph.outgoing(edge.target) if op.role.startswith(":op")]
            names[_letters(parts)] = _KINDS.get(graph[edge.source].label, "other")
    return names


def _locate(words: Sequence[str], names: dict[str, str]) -> list[Entity] | None:
    entities: list[Entity] = []
    missing = set(names)
    letters = [_letters([word]) for word in words]
    for start in range(len(words) if names else 0):
        for end in range(min(len(words), start + _LONGEST_NAME), start, -1):
            if not letters[start] or not letters[end - 1] or (entities and entities[-1].end > start):
                continue
            spelling = "".join(letters[start:end])
            country = _letters(country_of(words[start:end]) or ()) if end - start < 3 else ""
            if spelling in names and not (spelling == "us" and words[start].islower()):
                kind = names[spelling]
            elif country and country in names and words[start].isupper():
                kind, spelling = names[country], country
            else:
                missing.discard(country)
                continue
            missing.discard(spelling)
            if not _is_demonym(words, name := Entity(start, end, kind)):
                entities.append(name)
    return None if missing else entities


def _letters(words: Iterable[str]) -> str:
    return "".join(filter(str.isalnum, "".join(words))).lower()
