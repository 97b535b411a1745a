"""A sentence's last block: the document-level relations, with their ends as the file spells them."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import NamedTuple

from amrcore.document import COREFERENCE, MODAL, RELATIONS, TEMPORAL, standard_relation
from amrcore.errors import InputError
from amrcore.formats._umr._sections import Block

_LABELS = {TEMPORAL: ":temporal", MODAL: ":modal", COREFERENCE: ":coref"}
_GROUPS = {label: group for group, label in _LABELS.items()}
_PART = re.compile(
    r"""\s*+(?:
        (?P<comment>\#.*)
      | (?P<triple>\(\s*+(?P<source>END)\s*+(?P<relation>:\w[\w-]*+)\s++(?P<target>END)\s*+\))
      | (?P<node>\(\s*+END\s*+/\s*+END)
      | (?P<label>:[\w-]++)(?=\s*\()
      | (?P<open>\() | (?P<close>\))
      | (?P<stray>[^()\n]++)
    )""".replace("END", r'[^\s"()/:~\#][^\s"()/:~]*+'),
    re.VERBOSE,
)


class Triple(NamedTuple):
    """A link as it is written."""

    source: str
    relation: str
    target: str
    group: str


def read_triples(block: Block, faults: list[InputError]) -> list[tuple[int, Triple]]:
    """Give each triple with its line, and add what is wrong to ``faults``. Faulty brackets lose no triple."""
    text, triples = block.text, []
    line, position, depth, group = block.line, 0, 0, None
    while part := _PART.match(text, position):
        kind = str(part.lastgroup)
        line += text.count("\n", position, part.start(kind))
        depth += (kind in ("node", "open")) - (kind == "close")
        if kind == "label" and (group := _GROUPS.get(part[kind].lower())) is None:
            faults.append(InputError(f"Expected :temporal, :modal or :coref, but found {part[kind][:40]}", line=line))
        elif kind == "stray":
            message = f"Expected a relation such as (s1a :before s2b), but found {part[kind].strip()[:40]!r}"
            faults.append(InputError(message, line=line))
        elif kind == "triple" and (found := _group_of(part["relation"], group, line, faults)):
            triples.append((line, Triple(part["source"], part["relation"], part["target"], found)))
        line, position = line + part[kind].count("\n"), part.end()
    if depth:
        fault = "lacks a ')'" if depth > 0 else "has a ')' too many"
        faults.append(InputError(f"The document-level annotation {fault}", line=line))
    return triples


def _group_of(relation: str, written_under: str | None, line: int, faults: list[InputError]) -> str | None:
    usual = next((group for group in _LABELS if standard_relation(relation) in RELATIONS[group]), None)
    if written_under and usual != written_under:
        faults.append(InputError(f"{relation[:40]} is not one of UMR's {written_under} relations", line=line))
    elif not written_under:
        faults.append(InputError(f"{relation[:40]} must stand under :temporal, :modal or :coref", line=line))
    return written_under or usual


def relation_lines(number: int, triples: Sequence[Triple]) -> list[str]:
    """Write the annotation of sentence ``number``."""
    text = f"(s{number}s0 / sentence"
    for group, label in _LABELS.items():
        if written := [f"({t.source} {t.relation} {t.target})" for t in triples if t.group == group]:
            text += f"\n    {label} (" + "\n        ".join(written) + ")"
    return f"{text})".split("\n")
