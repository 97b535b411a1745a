"""The buffer's tokens: words with tags, entities and dependencies, where a name or a set phrase is one token.

The paper collapses named entities (footnote 2). Dates, quantities and the phrases that training found to be one
concept (``have to``, ``at least``) are collapsed too.
"""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from sys import intern
from typing import NamedTuple

from amrcore import english
from amrcore.sentence import Sentence
from parsing._common.fragments import Fragment
from parsing._common.rules import Proposal, rule_fragments
from parsing._common.words import plain_word

LONGEST_PHRASE = 6
NO_ENTITY = "none"
_MARKERS = ("case", "mark", "cc")
_SUBJECTS = ("nsubj", "csubj", "expl")
_RELATIVE_CLAUSES = ("acl:relcl", "advcl:relcl", "advcl")


@dataclass(slots=True)
class Token:
    """The sentence's words ``start:end``. ``word``, ``tag`` and the dependency are those of the head word.

    ``marker`` is its preposition or conjunction, and ``particle`` the second half of a phrasal verb.
    ``hooks`` are the fragments that rules give for just these words, each with its rule's name.
    """

    start: int
    end: int
    text: str
    word: str
    tag: str
    entity: str
    relation: str
    hooks: tuple[tuple[str, Fragment], ...] = ()
    head: int | None = None
    marker: str = ""
    particle: str = ""
    has_subject: bool = False

    @property
    def is_command(self) -> bool:
        """Whether it is a bare verb that heads a clause with no subject."""
        return self.tag == "VB" and self.relation in ("root", "ccomp") and not (self.has_subject or self.marker)


class Reading(NamedTuple):
    """What the English front end finds in a sentence, word by word."""

    words: list[str]
    tags: list[str]
    heads: list[int | None]
    relations: list[str]
    entities: dict[tuple[int, int], str]
    hooks: list[Proposal]


def read_sentence(sentence: Sentence) -> Reading:
    """Run the tagger, the dependency parser, the entity tagger and the hooks' rules."""
    tags = english.tag(sentence.words)
    tree, entities = english.parse_dependencies(sentence.words, tags), english.find_entities(sentence.words, tags)
    return Reading(
        [plain_word(word) for word in sentence.words],
        tags,
        [arc.head for arc in tree],
        [arc.relation for arc in tree],
        {(entity.start, entity.end): entity.kind for entity in entities},
        rule_fragments(sentence, entities),
    )


def collapse(reading: Reading, phrases: Mapping[str, bool]) -> list[Token]:
    """Cut a sentence into tokens, the longest first. ``phrases`` says which words to join, and which never to."""
    hooks: dict[tuple[int, int], list[Proposal]] = {}
    hook_ends: dict[int, list[int]] = {}
    for hook in reading.hooks:
        hooks.setdefault((hook.placed.start, hook.placed.end), []).append(hook)
        hook_ends.setdefault(hook.placed.start, []).append(hook.placed.end)
    lower = [word.lower() for word in reading.words]
    tokens: list[Token] = []
    anchors: list[int] = []
    token_of_word: list[int] = []
    while (start := len(token_of_word)) < len(lower):
        ends = (*range(start + 2, min(start + LONGEST_PHRASE, len(lower)) + 1), *hook_ends.get(start, ()))
        joined = (end for end in ends if phrases.get(" ".join(lower[start:end]), (start, end) in hooks))
        end = max(joined, default=start + 1)
        anchors.append(_head_word(reading, start, end))
        token_of_word += [len(tokens)] * (end - start)
        tokens.append(_token(reading, start, end, anchors[-1], hooks.get((start, end), [])))
    for token, anchor in zip(tokens, anchors, strict=True):
        if (head := reading.heads[anchor]) is not None:
            token.head = token_of_word[head]
            if token.relation in _MARKERS:
                tokens[token.head].marker = intern(token.text.lower())
            elif token.relation == "compound:prt":
                tokens[token.head].particle = token.word
            elif token.relation.startswith(_SUBJECTS):
                tokens[token.head].has_subject = True
    _mark_repeated_conjunctions(tokens)
    _mark_questions(tokens)
    return tokens


def _mark_repeated_conjunctions(tokens: list[Token]) -> None:
    """``A and B and C`` has one ``and`` node, so the second word gets a relation of its own."""
    lists = set()
    for token in tokens:
        if token.relation == "cc" and token.head is not None and tokens[token.head].relation == "conj":
            if (key := (tokens[token.head].head, token.word)) in lists:
                token.relation = "cc:again"
            lists.add(key)


def _mark_questions(tokens: list[Token]) -> None:
    """A relative ``who`` asks nothing, and a question mark evokes ``amr-unknown`` only where no wh-word does.

    Each gets a relation of its own.
    """
    has_wh_word = False
    for token in tokens:
        if token.tag.startswith("W"):
            if token.head is not None and tokens[token.head].relation in _RELATIVE_CLAUSES:
                token.relation += ":relative"
            else:
                has_wh_word = True
        elif token.tag == ".":
            if "?" in token.text and not has_wh_word:
                token.relation = "punct:yes-no"
            has_wh_word = False


def _head_word(reading: Reading, start: int, end: int) -> int:
    """The word nearest to the tree's root, which keeps the tokens' dependencies a tree."""

    def depth(word: int | None) -> int:
        steps = 0
        while word is not None:
            word, steps = reading.heads[word], steps + 1
        return steps

    return start if end == start + 1 else min(range(start, end), key=depth)


def _token(reading: Reading, start: int, end: int, anchor: int, hooks: list[Proposal]) -> Token:
    text = intern(" ".join(reading.words[start:end]))
    entity = reading.entities.get((start, end), hooks[0].kind if hooks else NO_ENTITY)
    word = intern((reading.words[anchor] if hooks else text).lower())
    rules = tuple((intern(f"{hook.kind} {hook.placed.fragment.labels[0]}"), hook.placed.fragment) for hook in hooks)
    # A number's rule is the same whatever its value.
    rules = tuple(("number" if fragment.constants[0] else name, fragment) for name, fragment in rules)
    return Token(start, end, text, word, reading.tags[anchor], entity, reading.relations[anchor], rules)
