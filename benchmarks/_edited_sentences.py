"""A person's sentence with one point of its meaning changed, at a place that its aligned graph picks out."""

import random
from collections.abc import Callable, Iterator

from amrcore.english import detokenize, lemmatize, tag
from amrcore.record import Record
from generation._common.minimal_pairs import ADJECTIVES, MODIFIERS, is_entity, is_frame
from generation._common.words import AUXILIARIES, CASES, spell_out

_PREPOSITIONS = {"to": "from", "from": "to", "into": "from", "for": "with", "with": "for", "by": "for"}
_PREPOSITIONS |= dict.fromkeys(("in", "on", "at"), "from")
_DO = {"VBD": "did", "VBZ": "does", "VBP": "do"}


class _Sentence:
    def __init__(self, record: Record) -> None:
        self.graph, self.words = record.graph, list(record.sentence.words)
        self.tags = tag(self.words)
        self.tokens = {node: span.tokens for span in record.concept_spans for node in span.nodes}

    def phrase(self, node: str) -> range:
        """The words of a node and all below it, with their determiner. Nothing if others' words are among them."""
        below, waiting = {node}, [node]
        while waiting:
            parent = waiting.pop()
            children = [e.target for e in self.graph.outgoing(parent) if e.declares and not e.inverted]
            children += [e.source for e in self.graph.incoming(parent) if e.declares and e.inverted]
            waiting += set(children) - below
            below.update(children)
        own = [token for each in below for token in self.tokens[each]]
        start, end = min(own), max(own) + 1
        if any(start <= token < end for each in self.tokens.keys() - below for token in self.tokens[each]):
            return range(0)
        return range(start - (start > 0 and self.tags[start - 1] == "DT"), end)

    def noun_phrase(self, node: str, case: int) -> list[str]:
        label, places = self.graph[node].label, self.phrase(node)
        if label in CASES and len(places) == 1:
            return [CASES[label][case]]
        return [self.words[at].lower() if self.tags[at] == "DT" else self.words[at] for at in places]

    def edited(self, *edits: tuple[range, list[str]]) -> str:
        words = list(self.words)
        for places, new in sorted(edits, key=lambda edit: -edit[0].start):
            words[places.start : places.stop] = new
        if words[0] != self.words[0]:
            words[0] = words[0][:1].upper() + words[0][1:]
        return detokenize(words)


def _swapped(sentence: _Sentence, _: random.Random) -> Iterator[str]:
    graph = sentence.graph
    for node in filter(is_frame, graph.nodes):
        edges = [e for e in graph.outgoing(node.id) if not e.inverted and is_entity(graph[e.target])]
        core = {edge.role: edge.target for edge in edges if edge.role.startswith(":ARG")}
        if ":ARG0" in core and len(core) > 1:
            agent, other = core.pop(":ARG0"), core[min(core)]
            first, second, verb = sentence.phrase(agent), sentence.phrase(other), sentence.tokens[node.id][0]
            is_clause = first and second and first.stop <= verb < second.start and sentence.tags[verb][0] == "V"
            if is_clause and "PRP$" not in (sentence.tags[first[-1]], sentence.tags[second[-1]]):
                yield sentence.edited((first, sentence.noun_phrase(other, 0)), (second, sentence.noun_phrase(agent, 1)))


def _negation_moved(sentence: _Sentence, _: random.Random) -> Iterator[str]:
    graph, spelt = sentence.graph, spell_out(sentence.words)
    negations = [edge for edge in graph.edges if edge.role == ":polarity" and graph[edge.target].label == "-"]
    if len(negations) != 1 or spelt[cue := sentence.tokens[negations[0].target][0]] != "not" or not cue:
        return
    removal = (range(cue - 1, cue + 1), [spelt[cue - 1]])
    for node in filter(is_frame, graph.nodes):
        at = sentence.tokens[node.id][0]
        # The verb that "not" stands before is negated in the same words, whichever node the graph marks.
        if node.id == negations[0].source or not at or cue - 2 <= at <= cue + 2:
            continue
        word, part = sentence.words[at], sentence.tags[at]
        if spelt[at - 1] == "to" and part == "VB":
            yield sentence.edited(removal, (range(at - 1, at), ["not", "to"]))
        elif spelt[at - 1] in AUXILIARIES or sentence.tags[at - 1] == "MD":
            yield sentence.edited(removal, (range(at, at + 1), ["not", word]))
        elif part in _DO:
            yield sentence.edited(removal, (range(at, at + 1), [_DO[part], "not", lemmatize(word, part)]))


def _role_changed(sentence: _Sentence, _: random.Random) -> Iterator[str]:
    graph = sentence.graph
    for edge in graph.edges:
        if is_frame(graph[edge.source]) and is_entity(graph[edge.target]) and not edge.inverted:
            start = sentence.phrase(edge.target).start
            if start > sentence.tokens[edge.source][0] and (other := _PREPOSITIONS.get(sentence.words[start - 1])):
                yield sentence.edited((range(start - 1, start), [other]))


def _modifier_added(sentence: _Sentence, draws: random.Random) -> Iterator[str]:
    for node in filter(is_entity, sentence.graph.nodes):
        at = sentence.tokens[node.id][0]
        if at and sentence.tags[at] in ("NN", "NNS") and sentence.words[at - 1].lower() in ("the", "a", "my", "his"):
            yield sentence.edited((range(at, at), [draws.choice(ADJECTIVES)]))


def _modifier_dropped(sentence: _Sentence, _: random.Random) -> Iterator[str]:
    graph = sentence.graph
    for edge in graph.edges:
        at = sentence.tokens[edge.target][0]
        is_leaf = len(graph.neighbours(edge.target)) == 1 and sentence.tokens[edge.target] == (at,)
        is_own = sum(at in tokens for tokens in sentence.tokens.values()) == 1
        if edge.role in MODIFIERS and is_leaf and is_own and sentence.tags[at] in ("JJ", "RB"):
            yield sentence.edited((range(at, at + 1), []))


_EDITS: dict[str, Callable[[_Sentence, random.Random], Iterator[str]]] = {
    "Swapped arguments": _swapped,
    "Moved negation": _negation_moved,
    "Another role": _role_changed,
    "Added modifier": _modifier_added,
    "Dropped modifier": _modifier_dropped,
}


def edited(record: Record, kind: str, draws: random.Random) -> str | None:
    """An aligned record's sentence with one change of a kind, if it has a place for one."""
    options = list(_EDITS[kind](_Sentence(record), draws))
    return draws.choice(options) if options else None
