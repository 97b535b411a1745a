"""Edits on the side of the words: alignments, and the tokens themselves."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace

from amrcore.alignment import CONCEPT, RELATION, Alignment
from amrcore.edit._draft import Draft, Edited
from amrcore.errors import InputError
from amrcore.graph import Edge
from amrcore.language import is_unspaced
from amrcore.record import Record
from amrcore.sentence import Sentence, Token


def align_nodes(record: Record, nodes: Sequence[str], tokens: Sequence[int]) -> Edited:
    """Make a person's span, whose nodes and tokens leave their old ones. With no tokens, unalign the nodes."""
    draft = Draft(record)
    if not nodes:
        raise InputError("Choose at least one node to align")
    draft.align([draft.node(node).id for node in nodes], tokens)
    return draft.finish(nodes[0])


def align_edge(record: Record, edge: Edge, tokens: Sequence[int], kind: str = RELATION) -> Edited:
    """Align an edge to words in place of those of that kind, and make it a person's. With no tokens, unalign it."""
    draft = Draft(record)
    edge = draft.edge(edge)
    kept = []
    for each in draft.alignments:
        replaced = each.kind != CONCEPT and (each.kind == kind or not tokens)
        edges = tuple(other for other in each.edges if other != edge or not replaced)
        if edges or each.kind == CONCEPT:
            kept.append(replace(each, edges=edges))
    if tokens:
        kept.append(Alignment(tuple(tokens), edges=(edge,), kind=kind, by_person=True))
        draft.by_person.add(edge)
    draft.alignments = kept
    return draft.finish(edge.target, edge)


def split_token(record: Record, token: int, offset: int) -> Edited:
    """Split a token before the character ``offset`` of its text. Both halves keep its alignments."""
    sentence = record.require_sentence()
    old = _token(sentence, token)
    places = _letter_places(sentence, old.start, old.end)
    if "".join(sentence.text[place] for place in places) != "".join(old.text.split()):
        raise InputError(f"“{old.text}” is spelt otherwise in the sentence, so it cannot be split")
    cut = len("".join(old.text[: max(offset, 0)].split()))
    if not 0 < cut < len(places):
        raise InputError(f"“{old.text}” can only be split between two of its characters")
    halves = (_spanning(sentence, old.start, places[cut - 1] + 1), _spanning(sentence, places[cut], old.end))
    tokens = (*sentence.tokens[:token], *halves, *sentence.tokens[token + 1 :])
    alignments = _renumbered(record, lambda index: range(index + (index > token), index + (index >= token) + 1))
    return Edited(replace(record, sentence=Sentence(sentence.text, tokens), alignments=tuple(alignments)))


def merge_tokens(record: Record, tokens: Sequence[int]) -> Edited:
    """Join neighbouring tokens. Concept spans that come to share the new token become one."""
    sentence, chosen = record.require_sentence(), sorted(set(tokens))
    if len(chosen) < 2 or chosen[-1] - chosen[0] != len(chosen) - 1:
        raise InputError("Choose two or more tokens that stand next to each other")
    first, last = chosen[0], chosen[-1]
    parts = [_token(sentence, index) for index in chosen]
    joined = _spanning(sentence, min(part.start for part in parts), max(part.end for part in parts))
    if not joined.text:
        raise InputError("These tokens are not in the sentence's text, so they cannot be merged")
    new_tokens = (*sentence.tokens[:first], joined, *sentence.tokens[last + 1 :])
    alignments = _renumbered(record, lambda index: [index if index < first else max(first, index - last + first)])
    sharing = [each for each in alignments if each.kind == CONCEPT and first in each.tokens]
    if len(sharing) > 1:
        span = Alignment(
            tuple(token for each in sharing for token in each.tokens),
            tuple(node for each in sharing for node in each.nodes),
            by_person=True,
        )
        alignments = [span if each is sharing[0] else each for each in alignments]
        alignments = [each for each in alignments if each is span or each not in sharing]
    return Edited(replace(record, sentence=Sentence(sentence.text, new_tokens), alignments=tuple(alignments)))


def written_words(sentence: Sentence, index: int) -> list[str]:
    """A token's words. A joined one has several, since its own text lacks the sentence's spaces."""
    token = _token(sentence, index)
    words = sentence.text[token.start : token.end].split()
    return words if "".join(words) == token.text else [token.text]


def phrase_words(sentence: Sentence, tokens: Iterable[int]) -> list[str]:
    """The words of some tokens. In a script without spaces, characters that touch are one word."""
    words: list[str] = []
    end = None
    for index in tokens:
        token = _token(sentence, index)
        if token.start == end and is_unspaced(words[-1][-1:] + token.text):
            words[-1] += token.text
        else:
            words += written_words(sentence, index)
        end = token.end if words else None
    return words


def _token(sentence: Sentence, index: int) -> Token:
    if not 0 <= index < len(sentence.tokens):
        raise InputError(f"There is no token {index}: the sentence has {len(sentence.tokens)} tokens")
    return sentence.tokens[index]


def _letter_places(sentence: Sentence, start: int, end: int) -> list[int]:
    return [place for place in range(start, end) if not sentence.text[place].isspace()]


def _spanning(sentence: Sentence, start: int, end: int) -> Token:
    """A token has no spaces, since files part their tokens by them."""
    return Token("".join(sentence.text[start:end].split()), start, end)


def _renumbered(record: Record, now: Callable[[int], Iterable[int]]) -> list[Alignment]:
    return [replace(each, tokens=tuple(new for old in each.tokens for new in now(old))) for each in record.alignments]
