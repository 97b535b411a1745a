"""What a corpus uses beyond its scheme."""

from __future__ import annotations

import re
from collections import Counter, defaultdict
from collections.abc import Iterable
from dataclasses import dataclass

from amrcore.graph import Graph, Node, invert_role, is_inverted, is_symbol, strip_sense, unquote
from amrcore.scheme._definition import Attribute, Definition, Roleset
from amrcore.scheme._scheme import Scheme

_ARGUMENT = re.compile(r":ARG\d")
_SIGNS_OF_UMR = frozenset(":aspect :modal-strength :modstr :refer-number :refer-person :ref-number :ref-person".split())
_UMR_VARIABLE = re.compile(r"s\d+[^\W\d_]\d*")
_WORD = re.compile(r"[^\W\d_]")
_FEWEST_USES_OF_A_VALUE = 2  # on average, for a new role's constants to count as a closed list


@dataclass(frozen=True)
class Derivation:
    """The additions that make a scheme cover some graphs.

    ``uses`` has the number of graphs that need each, by the scheme file's section and the entry's name.
    """

    definition: Definition
    uses: Counter[tuple[str, str]]


def derive_scheme(graphs: Iterable[Graph], scheme: Scheme, *, at_least: int = 1) -> Derivation:
    """Find the roles, attribute values, entity types and rolesets that ``graphs`` use and ``scheme`` lacks.

    Slips are found too: ``at_least`` leaves out whatever fewer graphs than that use. The commonest come first.

    >>> from amrcore.formats import read_graph
    >>> from amrcore.scheme import load_scheme
    >>> found = derive_scheme([read_graph("(s / stack-20 :ARG1 (b / block :size 3))")], load_scheme("amr"))
    >>> found.definition.roles, found.definition.rolesets["stack-20"].roles
    ({':size': ''}, {':ARG1': ''})
    """
    counts: Counter[tuple[str, str, str]] = Counter()
    uses: Counter[tuple[str, str]] = Counter()
    for graph in graphs:
        needs = {need for node in graph.nodes if not node.constant for need in _needs(node, graph, scheme)}
        counts.update(sorted(needs))
        uses.update(sorted({need[:2] for need in needs}))
    parts: dict[tuple[str, str], Counter[str]] = defaultdict(Counter)
    for (section, name, part), count in counts.items():
        parts[section, name][part] = count

    roles, attributes, rolesets, entity_types = {}, {}, {}, []
    kept_uses: Counter[tuple[str, str]] = Counter()
    for (section, name), count in uses.most_common():
        own = parts[section, name]
        common = [part for part, times in own.most_common() if part and times >= at_least]
        is_listed = section == "attributes" or (section == "rolesets" and name in scheme.frames)
        if count < at_least or (is_listed and not common):
            continue
        if section == "roles" and "" not in own and count >= _FEWEST_USES_OF_A_VALUE * len(own) and common:
            section = "attributes"
        if section == "roles":
            roles[name] = ""
        elif section == "attributes":
            attributes[name] = Attribute(tuple(value for value in common if value != "/"), concepts="/" in common)
        elif section == "entity-types":
            entity_types.append(name)
        else:
            known = scheme.definition.rolesets.get(name, Roleset(scheme.frames.get(name, {})))
            rolesets[name] = Roleset({**known.roles, **dict.fromkeys(sorted(common), "")}, known.description)
        kept_uses[section, name] = count
    definition = Definition(roles=roles, attributes=attributes, entity_types=tuple(entity_types), rolesets=rolesets)
    return Derivation(definition, kept_uses)


def likeliest_scheme(graphs: Iterable[Graph]) -> str:
    """Give "umr" if most of ``graphs`` have variables or an attribute that only UMR has, and otherwise "amr".

    >>> from amrcore.formats import read_graph
    >>> likeliest_scheme([read_graph("(s / sleep-01 :aspect activity)")])
    'umr'
    """
    votes = Counter(
        bool(_UMR_VARIABLE.fullmatch(graph.top)) or any(edge.role in _SIGNS_OF_UMR for edge in graph.edges)
        for graph in graphs
    )
    return "umr" if votes[True] > votes[False] else "amr"


def _needs(node: Node, graph: Graph, scheme: Scheme) -> Iterable[tuple[str, str, str]]:
    """Yield a section, an entry's name, and a part of it: an argument, a value, "/" for a concept, or nothing."""
    label, known = node.label, scheme.frames.get(node.label)
    if not is_symbol(label):
        label, known = "", None
    has_sense = strip_sense(label) != label
    # -00 says that no roleset is meant.
    is_new = known is None and bool(label) and not label.endswith("-00")
    if is_new and has_sense:
        yield "rolesets", label, ""
    for edge in graph.outgoing(node.id):
        role, target = invert_role(edge.role) if is_inverted(edge.role) else edge.role, graph[edge.target]
        value = unquote(target.label)
        if _ARGUMENT.fullmatch(role):
            if (is_new and (has_sense or scheme.must_list(label))) or (known is not None and role not in known):
                yield "rolesets", label, role
        elif not scheme.has_role(role, label):
            if is_symbol(role[1:]) and not is_inverted(role):
                is_keyword = target.constant and value == target.label and is_symbol(value) and _WORD.search(value)
                yield "roles", role, value if is_keyword else ""
        elif role in scheme.attributes:
            if not scheme.attributes[role].allows(target) and (is_symbol(value) or not target.constant):
                yield "attributes", role, value if target.constant else "/"
        elif role == ":name" and label and not has_sense and label not in scheme.entity_types:
            yield "entity-types", label, ""
