"""Filling the lexicon's tables from bigraphs, and noting corrections."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence

from amrcore.english import lemmatize
from generation._common.concepts import is_wordless, resembles
from generation._common.words import FUNCTION_WORDS, PRONOUN_OF, PRONOUNS
from generation.transition._bigraph import Bigraph
from generation.transition._lexicon import (
    ADJECTIVE,
    Lexicon,
    Table,
    Tables,
    lexicon_key,
    merge_key,
    pronoun_key,
    simplify,
)
from generation.transition._oracle import gold_lexeme
from generation.transition._restructuring import heads, original_of
from generation.transition._vertex import CONJUNCTIONS, NEGATION, NEVER, UNKNOWN, Lexeme, Vertex

_LONGEST_LEXEME = 4


def _add(table: Table, key: str, outcome: str, weight: int) -> None:
    row = table.setdefault(key, {})
    row[outcome] = row.get(outcome, 0) + weight


def _wordings(text: Bigraph, vertices: Sequence[Vertex]) -> Iterator[tuple[Vertex, bool, Lexeme]]:
    """Each vertex that has words, whether it shares them with the vertex above, and their lexeme."""
    merged_into = set()
    for vertex in vertices:
        parent = vertex.parent
        if vertex.link or not vertex.tokens or vertex in merged_into or vertex.literal not in ("", "name"):
            continue
        if len(vertex.tokens) > _LONGEST_LEXEME and not vertex.by_person and not vertex.literal:
            continue
        shares = parent is not None and vertex.tokens == parent.tokens and not parent.literal and not vertex.literal
        if shares:
            merged_into.add(parent)
        if shares and parent and not heads(vertex):
            yield vertex, True, gold_lexeme(text, parent, vertex.tokens)
        elif not (vertex.concept in ("more", "most") and not resembles(vertex.concept, text.words[vertex.tokens[0]])):
            yield vertex, False, gold_lexeme(text, vertex, vertex.tokens)


def count(tables: Tables, text: Bigraph, weight: int) -> None:
    vertices = text.tree().bottom_up()
    for vertex, is_merged, lexeme in _wordings(text, vertices):
        table, key = (tables.merges, merge_key(vertex)) if is_merged else (tables.lexemes, lexicon_key(vertex))
        is_comparative = text.tags[vertex.tokens[-1]][:3] in ("JJR", "JJS", "RBR", "RBS") and not is_merged
        if is_comparative and lexeme.text not in (vertex.concept, "more", "most", "less", "least"):
            lexeme = Lexeme(lexeme.pos, lemmatize(lexeme.text, "JJR" if lexeme.text.endswith("r") else "JJS"))
        _add(table, key, lexeme.encode(), weight)
        if lexeme == ADJECTIVE:
            adjective = " ".join(text.written[token] for token in vertex.tokens)
            _add(
                tables.adjectives, vertex.spellings[0], adjective.title() if adjective.islower() else adjective, weight
            )
    for vertex in vertices:
        if vertex.link and vertex.tokens and vertex.concept not in PRONOUNS:
            if (pronoun := PRONOUN_OF.get(text.words[vertex.tokens[0]])) in ("he", "she", "it"):
                _add(tables.pronouns, pronoun_key(original_of(vertex)), pronoun, weight)
        elif vertex.children and not vertex.literal:
            _add(tables.deletions, vertex.concept, "kept" if vertex.tokens else "deleted", weight)
    for word, written, word_tag in zip(text.words, text.written, text.tags, strict=True):
        if word == written and word.isalpha() and not word_tag.startswith("NNP"):
            _add(tables.parts_of_speech, lemmatize(word, word_tag), simplify(word_tag), 1)


def note_corrections(tables: Tables, lexicon: Lexicon, texts: Sequence[Bigraph]) -> None:
    """Let new words for a concept replace its usual ones. ``lexicon`` is the one from before these sentences.

    Counts alone would not do: one correction weighs nothing against a thousand sentences and the language model.
    """
    seen: dict[str, list[tuple[Vertex, bool, Lexeme]]] = {}
    for text in texts:
        for vertex, is_merged, lexeme in _wordings(text, text.tree().bottom_up()):
            if not vertex.literal and vertex.concept not in (NEGATION, NEVER, UNKNOWN, *PRONOUNS):
                seen.setdefault(merge_key(vertex) if is_merged else vertex.concept, []).append(
                    (vertex, is_merged, lexeme)
                )
    for key, entries in seen.items():
        entries = [entry for entry in entries if entry[0].by_person] or entries
        winner = Counter(lexeme for *_, lexeme in reversed(entries)).most_common(1)[0][0]
        vertex, is_merged, _ = entries[-1]
        if _is_news(vertex, is_merged, winner, lexicon):
            tables.corrections[key] = winner.encode()


def _is_news(vertex: Vertex, is_merged: bool, lexeme: Lexeme, lexicon: Lexicon) -> bool:
    if is_merged:
        return vertex.by_person
    offered = lexicon.of_concept(vertex.concept)
    is_grammar = FUNCTION_WORDS.issuperset(lexeme.text.split())
    if vertex.by_person:
        usual = next((other for other in offered if other.pos == lexeme.pos), None)
        # Which of "this" and "these" is right depends on the sentence.
        if is_grammar and FUNCTION_WORDS.issuperset(next(iter(offered)).text.split()):
            return False
        return lexeme != usual and (usual is not None or all(other.text != lexeme.text for other in offered))
    is_vague = is_grammar or is_wordless(vertex.concept) or vertex.concept in CONJUNCTIONS
    is_known = resembles(vertex.concept, lexeme.text) or any(other.text == lexeme.text for other in offered)
    return not is_vague and not is_known and vertex.concept not in lexicon.tables.corrections


def prune(tables: Tables, least: int) -> None:
    """Forget what was seen less often than ``least``, or could never be used."""
    tables.deletions = {key: row for key, row in tables.deletions.items() if "deleted" in row}
    tables.merges = {key: row for key, row in tables.merges.items() if max(row.values()) >= least}
    tables.parts_of_speech = {key: row for key, row in tables.parts_of_speech.items() if sum(row.values()) >= least}
