"""A training sentence with its tags, dependencies and alignment, and the rules that mend that (section 4.3.1).

Departure: the alignment comes from the combined aligner, which fuses rules and EM as the thesis does, but also puts
a node that has no word with a neighbour that has one. The rules here take such nodes out again.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

from amrcore._text.markup import is_markup
from amrcore.english import parse_dependencies, tag
from amrcore.graph import Graph
from amrcore.record import Record
from generation._common.concepts import is_negative_form, is_wordless, resembles
from generation._common.words import AUXILIARIES, PRONOUN_OF, PRONOUNS, REFLEXIVES, spell_out
from generation.transition._preparation import prepare
from generation.transition._restructuring import heads, original_of
from generation.transition._vertex import NEGATION, NEVER, Vertex

_PRONOUN_OF = PRONOUN_OF | {reflexive: pronoun for pronoun, reflexive in REFLEXIVES.items()}
_THIRD_PERSON = ("he", "she", "it", "they")
_FARTHEST_PRONOUN = 4
_NEGATIVE_NOUNS = ("nothing", "nobody", "nowhere", "none", "unable")


@dataclass(frozen=True)
class Bigraph:
    """``words`` are in lower case and ``written`` are not. ``tokens`` has an entry for each vertex, bottom up."""

    graph: Graph
    written: Sequence[str]
    words: Sequence[str]
    tags: Sequence[str]
    heads: Sequence[int]
    relations: Sequence[str]
    tokens: Sequence[tuple[tuple[int, ...], bool]] = ()

    def tree(self) -> Vertex:
        """A fresh tree, with its alignment."""
        root, _ = prepare(self.graph)
        for vertex, (tokens, by_person) in zip(root.bottom_up(), self.tokens, strict=True):
            vertex.tokens, vertex.by_person = tokens, by_person
        return root


def analyse(record: Record) -> list[Any]:
    """A sentence's tags, heads and relations, as a checkpoint keeps them."""
    words = record.require_sentence().words
    tags = tag(words)
    arcs = parse_dependencies(words, tags)
    return [tags, [-1 if arc.head is None else arc.head for arc in arcs], [arc.relation for arc in arcs]]


def make_bigraph(record: Record, spans: Sequence[Sequence[Any]], analysis: Sequence[Any]) -> Bigraph:
    """``spans`` are the alignments, each as tokens, nodes, and whether a person made it."""
    written = spell_out(record.require_sentence().words)
    text = Bigraph(record.graph, written, [word.lower() for word in written], *analysis)
    vertices = prepare(record.graph)[0].bottom_up()
    _align(text, [vertex for vertex in vertices if not vertex.link], spans)
    _align_pronouns(text, vertices)
    return replace(text, tokens=[(vertex.tokens, vertex.by_person) for vertex in vertices])


def _align(text: Bigraph, vertices: list[Vertex], spans: Sequence[Sequence[Any]]) -> None:
    by_node: dict[str, tuple[tuple[int, ...], bool]] = {}
    for tokens, nodes, by_person in sorted(spans, key=lambda span: not span[2]):
        run = tuple(token for place, token in enumerate(tokens) if token == tokens[0] + place)
        for node in nodes:
            by_node.setdefault(node, (run, by_person))
    groups: dict[tuple[int, ...], list[Vertex]] = {}
    for vertex in vertices:
        # A literal's own node, such as a name's type, may be said elsewhere or not at all.
        own = vertex.nodes[1:] if vertex.literal and len(vertex.nodes) > 1 else vertex.nodes[:1]
        if found := [by_node[node] for node in own if node in by_node]:
            tokens = [token for run, _ in found for token in run]
            hull = tuple(range(min(tokens), max(tokens) + 1))
            vertex.by_person = any(by_person for _, by_person in found)
            groups.setdefault(hull if len(hull) <= len(tokens) + 3 else found[0][0], []).append(vertex)
    for tokens, group in groups.items():
        _share(text, tokens, group)
    taken = {token for vertex in vertices for token in vertex.tokens}
    for vertex in vertices:
        if vertex.literal == "name" and vertex.tokens:
            _add_type(text, vertex, taken)


def _share(text: Bigraph, tokens: tuple[int, ...], group: list[Vertex]) -> None:
    """Give a span to the vertex that it says, and to those others that are truly part of its word."""
    said = " ".join(text.words[token] for token in tokens)

    def claim(vertex: Vertex) -> tuple[bool, ...]:
        is_name = vertex.literal == "name"
        is_affix = vertex.concept in (NEGATION, "more", "most") or is_wordless(vertex.concept)
        return is_name, resembles(vertex.concept, said), heads(vertex), not is_affix, vertex.concept == NEGATION

    owner = max(group, key=claim) if len(group) > 1 else group[0]
    rest = list(tokens)
    for vertex in group:
        if vertex is not owner and not owner.literal:
            apart = [token for token in rest if len(rest) > 1 and resembles(vertex.concept, text.words[token])]
            if apart and apart[0] in (rest[0], rest[-1]) and not resembles(owner.concept, text.words[apart[0]]):
                vertex.tokens = (apart[0],)
                rest.remove(apart[0])
            elif _is_part(vertex, owner, text.words[tokens[-1]], text.tags[tokens[-1]]):
                vertex.tokens = tokens
    owner.tokens = _trimmed(text, rest, owner)


def _is_part(vertex: Vertex, owner: Vertex, word: str, word_tag: str) -> bool:
    if vertex.by_person:
        return True
    if vertex.concept == NEGATION:
        return vertex.parent is owner and (is_negative_form(word, owner.concept) or word in _NEGATIVE_NOUNS)
    if vertex.concept in ("more", "most"):
        return word_tag in ("JJR", "JJS", "RBR", "RBS") and word not in ("more", "most")
    is_derived = owner.parent is vertex and owner.gap.startswith(":ARG") and not is_wordless(owner.concept)
    return vertex.concept in ("person", "thing") and is_derived and word_tag.startswith("NN")


def _trimmed(text: Bigraph, tokens: list[int], vertex: Vertex) -> tuple[int, ...]:
    """Articles, auxiliaries and "to" are left to the insertions."""

    def is_stray(token: int) -> bool:
        word = text.words[token]
        if is_markup(word) or not any(map(str.isalnum, word)):
            return not vertex.literal
        if word in ("a", "the") or (len(tokens) > 1 and word == "to"):
            return vertex.literal != "name" and word not in vertex.concept.split("-")
        is_verb = vertex.is_frame and (len(tokens) == 1 or resembles(vertex.concept, word))
        return word in AUXILIARIES and not is_verb and not (vertex.literal or vertex.by_person)

    if vertex.concept == "obligate-01" and text.words[tokens[0]] == "to" and tokens[0]:
        return (tokens[0] - 1,) if text.tags[tokens[0] - 1].startswith("VB") else ()
    while tokens and (is_stray(tokens[0]) or is_stray(tokens[-1])):
        tokens.pop(0 if is_stray(tokens[0]) else -1)
    if vertex.concept in (NEGATION, NEVER) and tokens and not text.words[tokens[-1]].startswith(("n", "without")):
        return tuple(tokens) if vertex.parent and tuple(tokens) == vertex.parent.tokens else ()
    return tuple(tokens)


def _add_type(text: Bigraph, vertex: Vertex, taken: set[int]) -> None:
    first, last = vertex.tokens[0], vertex.tokens[-1]
    for token in (last + 1, first - 1):
        if 0 <= token < len(text.words) and token not in taken and resembles(vertex.concept, text.words[token]):
            vertex.tokens = tuple(range(min(first, token), max(last, token) + 1))
            taken.add(token)
            return


def _align_pronouns(text: Bigraph, vertices: list[Vertex]) -> None:
    """Give each mention the nearest pronoun that fits it. A pronoun's vertex is one of its own mentions."""
    copies = [vertex for vertex in vertices if vertex.link]
    movable = {o: None for copy in copies if (o := original_of(copy)).concept in PRONOUNS and not o.by_person}
    taken = {token for vertex in vertices if vertex not in movable for token in vertex.tokens}
    free = {token for token, word in enumerate(text.words) if word in _PRONOUN_OF and token not in taken}
    pairs = []
    for mention in [*movable, *copies]:
        mention.tokens = ()
        fitting = (mention.concept,) if mention.concept in PRONOUNS else _THIRD_PERSON
        around = mention.parent.bottom_up()[::-1] if mention.parent else []
        anchor = next((vertex.tokens for vertex in around if vertex.tokens and vertex not in movable), ())
        for token in free:
            if anchor and _PRONOUN_OF[text.words[token]] in fitting:
                distance = anchor[0] - token if token < anchor[0] else token - anchor[-1] + 1.5
                distance -= 5 * (text.heads[token] in anchor)
                if mention in movable or distance <= _FARTHEST_PRONOUN:
                    pairs.append((distance - (mention in movable), token, mention))
    for _, token, mention in sorted(pairs, key=lambda pair: pair[:2]):
        if token in free and not mention.tokens:
            mention.tokens = (token,)
            free.remove(token)
