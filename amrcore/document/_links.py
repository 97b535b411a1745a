"""Links between the nodes of a document, their groups and relations, and coreference chains."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from itertools import pairwise

from amrcore.errors import InputError
from amrcore.graph import is_symbol, strip_sense

COREFERENCE = "coreference"
TEMPORAL = "temporal"
MODAL = "modal"
IMPLICIT = "implicit"

IDENTITY = (":same-entity", ":same-event")
"""The relations that make chains."""

RELATIONS: Mapping[str, tuple[str, ...]] = {
    COREFERENCE: (*IDENTITY, ":subset-of", ":part-of"),
    TEMPORAL: (":before", ":after", ":overlap", ":contained", ":depends-on"),
    MODAL: (
        ":full-affirmative",
        ":partial-affirmative",
        ":neutral-affirmative",
        ":neutral-negative",
        ":partial-negative",
        ":full-negative",
        ":unspecified",
        ":modal",
    ),
    IMPLICIT: tuple(f":ARG{number}" for number in range(7)),
}
"""Each group's usual relations. A link may have another: real files do."""

CONSTANTS: Mapping[str, tuple[str, ...]] = {
    COREFERENCE: (),
    TEMPORAL: ("document-creation-time", "past-reference", "present-reference", "future-reference", "root"),
    MODAL: (
        "author",
        "root",
        "null-conceiver",
        "have-condition-91",
        "have-purpose-91",
        "have-concession-91",
        "have-concessive-condition-91",
    ),
    IMPLICIT: (),
}
"""Each group's usual constants. A link may name another, such as ``author2``."""

_EARLIER_SPELLINGS = {
    ":fullaff": ":full-affirmative",
    ":prtaff": ":partial-affirmative",
    ":neutaff": ":neutral-affirmative",
    ":neutneg": ":neutral-negative",
    ":prtneg": ":partial-negative",
    ":fullneg": ":full-negative",
    ":unsp": ":unspecified",
    ":includes": ":contained",
}
_RELATION = re.compile(r":\w[\w-]*")


@dataclass(frozen=True, slots=True, order=True)
class NodeRef:
    """A concept node of a document: its record's index, from 0, and its variable there."""

    sentence: int
    node: str


@dataclass(frozen=True, slots=True)
class Link:
    """A relation between two nodes, or between a node and a constant such as ``author``.

    As in UMR, the relation says what the target is to the source. In ``(a :before b)``, b comes before a.
    In ``(a :subset-of b)``, b is among a. In the implicit role ``(a :ARG0 b)``, b is the ARG0 of a.

    Args:
        source: A `NodeRef`, or a constant's name.
        relation: Its name, with the colon.
        target: A `NodeRef`, or a constant's name.
        group: One of the keys of `RELATIONS`.

    >>> Link("author", ":full-affirmative", NodeRef(0, "s1l"), MODAL).nodes
    (NodeRef(sentence=0, node='s1l'),)
    """

    source: NodeRef | str
    relation: str
    target: NodeRef | str
    group: str = COREFERENCE

    def __post_init__(self) -> None:
        if self.group not in RELATIONS:
            raise InputError(f"A link's group is one of {', '.join(RELATIONS)}, not {self.group!r}")
        if not _RELATION.fullmatch(self.relation):
            raise InputError(f"{self.relation!r} is not a relation: write a colon, then letters, digits and hyphens")
        for end in (self.source, self.target):
            if isinstance(end, str) and not is_symbol(end):
                raise InputError(f"{end!r} cannot be an end of a link: a constant is one word, such as author")

    @property
    def nodes(self) -> tuple[NodeRef, ...]:
        """The ends that are not constants."""
        return tuple(end for end in (self.source, self.target) if isinstance(end, NodeRef))


def standard_relation(relation: str) -> str:
    """Spell a relation of UMR's as `RELATIONS` does.

    >>> standard_relation(":FullAff"), standard_relation(":before")
    (':full-affirmative', ':before')
    """
    return _EARLIER_SPELLINGS.get(relation.lower(), relation.lower())


def identity_relation(concepts: Iterable[str]) -> str:
    """Choose a chain's relation by its concepts: frames, with any ``it``, ``this`` or ``that``, are one event.

    >>> identity_relation(["attack-01", "it"]), identity_relation(["person", "he"])
    (':same-event', ':same-entity')
    """
    fuller = [concept for concept in concepts if concept not in ("it", "this", "that", "event")]
    return ":same-event" if fuller and all(strip_sense(concept) != concept for concept in fuller) else ":same-entity"


def chains(links: Iterable[Link]) -> list[tuple[NodeRef, ...]]:
    """Give the sets of nodes that ``:same-entity`` and ``:same-event`` links join, each and all in order.

    >>> ana, she, her = NodeRef(0, "p"), NodeRef(1, "s"), NodeRef(2, "s")
    >>> chains([Link(she, ":same-entity", her), Link(ana, ":same-entity", she)]) == [(ana, she, her)]
    True
    """
    chain_of: dict[NodeRef, set[NodeRef]] = {}
    for link in links:
        if link.group == COREFERENCE and link.relation in IDENTITY and len(set(link.nodes)) == 2:
            smaller, larger = sorted((chain_of.setdefault(node, {node}) for node in link.nodes), key=len)
            if smaller is not larger:
                larger |= smaller
                chain_of.update(dict.fromkeys(smaller, larger))
    distinct = {id(chain): chain for chain in chain_of.values()}
    return sorted(tuple(sorted(chain)) for chain in distinct.values())


def chain_links(chain: Iterable[NodeRef], relation: str = ":same-entity") -> list[Link]:
    """Join each node of a chain to the one before it.

    >>> [link.target for link in chain_links([NodeRef(2, "h"), NodeRef(0, "p")])]
    [NodeRef(sentence=2, node='h')]
    """
    return [Link(earlier, relation, later) for earlier, later in pairwise(sorted(set(chain)))]
