"""From a tree of instances back to a graph with its alignments.

The paper gives its re-entrancies up for lost (section 4.1). Here a repeated pronoun is one node, and a reference
goes to the nearest subject above it, or is dropped.
"""

from __future__ import annotations

from collections import defaultdict
from dataclasses import replace

from amrcore.graph import invert_role, is_inverted, quote
from amrcore.record import Record
from amrcore.sentence import Sentence
from parsing._common.graphs import DETERMINISTIC_ROLES, NUMBERED_ROLES, Item, Relation, unnumbered, write_record
from parsing._common.words import plain_word, written_words
from parsing.sbmt._instances import PRONOUNS, REFERENCE, STRING_MARK, Instance, is_concept, is_string

_MERGED = frozenset(PRONOUNS.values()) - {"it"}


def to_record(root: Instance, sentence: Sentence) -> Record:
    """Always a valid record: connected, acyclic, every node aligned, and no node with two of one argument."""
    return _Inverse(root, sentence).record()


class _Inverse:
    def __init__(self, root: Instance, sentence: Sentence) -> None:
        self._root, self._sentence = root, sentence
        self._parents = {role.filler: instance for instance in root for role in instance.roles}
        self._numbers: dict[Instance, int] = {}
        self._pronouns: dict[str, int] = {}
        self._items: list[Item] = []
        self._relations: list[Relation] = []
        self._outgoing: dict[int, list[Relation]] = defaultdict(list)

    def record(self) -> Record:
        self._add_node(self._root)
        later = []
        for parent in self._root:
            for label, filler in parent.roles:
                if not filler.roles and (filler.symbol == REFERENCE or filler.symbol in self._pronouns):
                    later.append((parent, label, filler))
                else:
                    self._add_branch(parent, label, filler)
        for parent, label, filler in later:
            self._resolve(parent, label, filler)
        return replace(write_record(self._sentence, self._items, 0, self._renumbered()), confidence=None)

    def _add_node(self, instance: Instance) -> int:
        symbol = instance.symbol
        if not is_concept(symbol) and (instance.roles or instance is self._root or symbol == REFERENCE):
            symbol = "thing"  # only a concept can have roles or be the top
        if instance.span:
            start, end = instance.span
        elif instance in self._parents:
            above = self._items[self._numbers[self._parents[instance]]]
            start, end = above.start, above.end
        else:
            start, end = next((other.span for other in instance if other.span), (0, 1))
        if symbol.startswith(STRING_MARK + '"'):
            symbol = self._as_written(symbol, start, end)
        number = self._numbers[instance] = len(self._items)
        self._items.append(Item(symbol.removeprefix(STRING_MARK), is_string(symbol), start, end, 0.0))
        if symbol in _MERGED:
            self._pronouns.setdefault(symbol, number)
        return number

    def _as_written(self, symbol: str, start: int, end: int) -> str:
        """Rules are blind to case, so a name takes its capitals from the sentence, if that has any."""
        for word in written_words(self._sentence.tokens[start:end]):
            if not word.islower() and (written := STRING_MARK + quote(word)).lower() == symbol.lower():
                return written
        return symbol

    def _add_branch(self, parent: Instance, label: str, filler: Instance) -> None:
        above = self._numbers[parent]
        if is_string(filler.symbol) and not filler.roles and unnumbered(label) not in NUMBERED_ROLES:
            given = {self._items[edge.target].label for edge in self._outgoing[above] if edge.role == label}
            if filler.symbol.removeprefix(STRING_MARK) in given or (given and label in DETERMINISTIC_ROLES):
                return
        below = self._add_node(filler)
        edge = self._edge(above, label, below)
        self._keep(Relation(above, ":mod", below, False, 0.0) if self._repeats(edge) else edge)

    def _resolve(self, parent: Instance, label: str, mention: Instance) -> None:
        pronoun = mention.symbol if mention.symbol != REFERENCE else self._pronoun_of(mention)
        antecedents = [] if mention.symbol != REFERENCE else self._antecedents(parent, label)
        if mention.symbol == REFERENCE and pronoun:
            antecedents = [n for n in antecedents if self._items[n].label not in _MERGED - {pronoun}]
        if pronoun in self._pronouns:
            antecedents.append(self._pronouns[pronoun])
        for antecedent in antecedents:
            edge = self._edge(self._numbers[parent], label, antecedent)
            is_joined = any(other.target == edge.target for other in self._outgoing[edge.source])
            if not (is_joined or self._repeats(edge) or self._reaches(edge.target, edge.source)):
                self._keep(edge)
                return
        if pronoun and pronoun not in self._pronouns:
            mention = Instance(pronoun, mention.span)
            self._add_branch(parent, label, mention)

    def _pronoun_of(self, mention: Instance) -> str | None:
        return PRONOUNS.get(plain_word(self._sentence.words[mention.span[0]]).lower()) if mention.span else None

    def _antecedents(self, instance: Instance, label: str) -> list[int]:
        """The subjects of the instances above, the nearest first. A conjunction offers those of its other parts."""
        found = []
        path = {self._numbers[instance]}
        while instance in self._parents:
            instance = self._parents[instance]
            number = self._numbers[instance]
            path.add(number)
            parts = [edge.target for edge in self._outgoing[number] if unnumbered(edge.role) in NUMBERED_ROLES]
            wanted = [(part, role) for role in (label, ":ARG0") for part in parts if part not in path]
            for source, role in (*wanted, (number, ":ARG0"), (number, ":domain"), (number, ":ARG1")):
                found += [edge.target for edge in self._outgoing[source] if edge.role == role]
        return [n for n in found if n not in path and not self._items[n].constant and not self._is_event(n)]

    def _is_event(self, number: int) -> bool:
        return self._items[number].label[-2:].isdigit()

    def _edge(self, parent: int, label: str, child: int) -> Relation:
        if not is_inverted(label):
            return Relation(parent, label, child, False, 0.0)
        if self._items[child].constant:
            return Relation(parent, invert_role(label), child, False, 0.0)
        return Relation(child, invert_role(label), parent, True, 0.0)

    def _keep(self, edge: Relation) -> None:
        self._relations.append(edge)
        self._outgoing[edge.source].append(edge)

    def _repeats(self, edge: Relation) -> bool:
        return edge.role in DETERMINISTIC_ROLES and any(own.role == edge.role for own in self._outgoing[edge.source])

    def _reaches(self, start: int, goal: int) -> bool:
        seen, waiting = {start}, [start]
        while waiting:
            fresh = {edge.target for edge in self._outgoing[waiting.pop()]} - seen
            seen |= fresh
            waiting += fresh
        return goal in seen

    def _renumbered(self) -> list[Relation]:
        """A list of ``:op`` or ``:snt`` with a gap or a repeat loses its numbers, and is numbered as it is written.

        A sentence that begins with ``And`` has only the conjunction's second part.
        """
        lists = defaultdict(list)
        for edge in self._relations:
            if (stem := unnumbered(edge.role)) in NUMBERED_ROLES:
                lists[edge.source, stem].append(edge.role)
        broken = {key for key, roles in lists.items() if set(roles) != {f"{key[1]}{n + 1}" for n in range(len(roles))}}
        top = self._items[0]
        opens = top.label in ("and", "or") and all(top.start <= item.start for item in self._items)
        if opens and lists.get((0, ":op")) == [":op2"]:
            broken.remove((0, ":op"))
        return [
            replace(edge, role=unnumbered(edge.role)) if (edge.source, unnumbered(edge.role)) in broken else edge
            for edge in self._relations
        ]
