"""*clex*: the candidate fragments of each span (Flanigan 2018, section 4.3.1).

Departures from the thesis: a phrase offers only its commonest fragments; a verb passes through as ``-01``, since AMR
no longer has ``-00``; and only words that could be a name pass through as one. The sources after the first seven are
extensions.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from enum import IntEnum
from functools import lru_cache
from heapq import nlargest

from amrcore.graph import is_symbol, strip_sense, unquote
from parsing._common.fragments import Fragment
from parsing._common.rules import rule_fragments
from parsing._common.words import is_markup, written_words
from parsing.jamr._inventory import Inventory
from parsing.jamr._lexicon import Lexicon, PhraseTable
from parsing.jamr._words import Words, shape

_FRAGMENTS_TRIED = 8
_LEAST_SHARE = 0.004
_SENSES_TRIED = 3
_LONGEST_NAME = 7
_OPEN_TAGS = ("NN", "JJ", "VB", "FW", "SYM", "ADD", "GW")
_INSIDE_NAMES = frozenset("- / & of the for 's".split())
_NEGATIVE_PREFIXES = ("un", "non", "in", "im", "ir", "il", "dis")


class Source(IntEnum):
    """Each is one bit of a candidate's sources."""

    CORPUS = 1
    NAMED_ENTITY = 2
    TIME_EXPRESSION = 4
    FRAME_FILE = 8
    LEMMA = 16
    VERB_PASS_THROUGH = 32
    NAME_PASS_THROUGH = 64
    OTHER_INFLECTION = 128
    VALUE = 256
    COUNTRY = 512
    DERIVATION = 1024
    OTHER_SENSE = 2048
    AFFIX = 4096
    COMMAND = 8192


Candidates = dict[tuple[int, int], dict[Fragment, int]]
"""Each span's fragments, with their sources."""

_Found = Iterator[tuple[int, int, Fragment, Source]]
_RULE_SOURCES = {"name": Source.NAMED_ENTITY, "date": Source.TIME_EXPRESSION, "country": Source.COUNTRY}
_concept = lru_cache(maxsize=50_000)(Fragment.concept)


def clex(words: Words, lexicon: Lexicon, inventory: Inventory, *, extensions: bool) -> Candidates:
    """The union of the sources, in the order of the spans."""
    by_rule = list(_from_rules(words))
    values = {label for _, _, fragment, _ in by_rule for label in fragment.labels}
    sources = [
        _faithful(_from_table(lexicon.words, words.lowered, Source.CORPUS), words, values),
        _from_table(lexicon.trusted, words.lowered, Source.CORPUS),
        _from_table(lexicon.taught, words.lemmas, Source.CORPUS),
        iter(by_rule),
        _from_lemmas(words, inventory),
        _names_passed_through(words, lexicon, inventory.entity_types if extensions else ()),
    ]
    if extensions:
        inflected = _from_table(lexicon.lemmas, words.lemmas, Source.OTHER_INFLECTION)
        sources += [_faithful(inflected, words, values), _derived(words, inventory), _commands(words, inventory)]
    found: Candidates = defaultdict(dict)
    for own in sources:
        for start, end, fragment, source in own:
            if extensions or source <= Source.NAME_PASS_THROUGH:
                fragments = found[start, end]
                fragments[fragment] = fragments.get(fragment, 0) | source
    return dict(sorted(found.items()))


def _from_table(table: PhraseTable, words: Sequence[str], source: Source) -> _Found:
    for start, end, phrase in table.matches(words):
        row = table.fragments.get(phrase, {})
        least = _LEAST_SHARE * table.occurrences[phrase]
        likely = [fragment for fragment, count in row.items() if count > least]
        if len(likely) > _FRAGMENTS_TRIED:
            likely = nlargest(_FRAGMENTS_TRIED, likely, key=row.__getitem__)
        for fragment in likely:
            yield start, end, fragment, source


def _faithful(found: _Found, words: Words, values: set[str]) -> _Found:
    """Silver graphs garble numbers and names. Unless a trusted graph has it, one must be in the words or a rule's."""
    for start, end, fragment, source in found:
        literals = (label for label in fragment.labels if label[0] == '"' or label.lstrip("-")[:1].isdigit())
        if unread := [unquote(label).lower() for label in literals if label not in values]:
            written = {*words.lowered[start:end], *map(str.lower, written_words(words.sentence.tokens[start:end]))}
            if not written.issuperset(unread):
                continue
        yield start, end, fragment, source


def _from_rules(words: Words) -> _Found:
    """Named entities and time expressions; and numbers, quantities and demonyms."""
    for kind, span in rule_fragments(words.sentence, words.entities):
        yield span.start, span.end, span.fragment, _RULE_SOURCES.get(kind, Source.VALUE)


def _from_lemmas(words: Words, inventory: Inventory) -> _Found:
    """Frame file lookup, the lemma itself, and verb pass-through."""
    for start, (lemma, tag) in enumerate(zip(words.lemmas, words.tags, strict=True)):
        if lemma[:1].isalpha() and is_symbol(lemma):
            senses = inventory.senses.get(lemma, [])
            for rank, frame in enumerate(senses[:_SENSES_TRIED]):
                yield start, start + 1, _concept(frame), Source.OTHER_SENSE if rank else Source.FRAME_FILE
            yield start, start + 1, _concept(lemma), Source.LEMMA
            if tag.startswith("VB") and not senses:
                yield start, start + 1, _concept(f"{lemma}-01"), Source.VERB_PASS_THROUGH


def _names_passed_through(words: Words, lexicon: Lexicon, entity_types: Sequence[str]) -> _Found:
    """A run of capitalised words, codes and proper nouns, with what may join them; or one rare word."""
    tokens, count = words.sentence.tokens, len(words)
    marked = [_looks_like_a_name(words, place) for place in range(count)]
    for start in range(count):
        is_rare = words.tags[start].startswith(_OPEN_TAGS) and lexicon.lemmas.occurrences[words.lemmas[start]] < 2
        ends = [start + 1] if marked[start] or (is_rare and words.lowered[start].isalnum()) else []
        for last in range(start + 1, min(start + _LONGEST_NAME, count)) if marked[start] else ():
            if marked[last] or words.lowered[last].isdigit():
                ends.append(last + 1)
            elif words.lowered[last] not in _INSIDE_NAMES:
                break
        for end in ends:
            if name := written_words(tokens[start:end]):
                named = Fragment.named("thing", name)
                for concept in dict.fromkeys(("thing", *entity_types)):
                    typed = Fragment((concept, *named.labels[1:]), named.constants, named.edges)
                    yield start, end, typed, Source.NAME_PASS_THROUGH


def _looks_like_a_name(words: Words, place: int) -> bool:
    word = words.sentence.words[place]
    own = shape(word)
    is_marked = "X" in own[place == 0 :] or ("x" in own and "9" in own) or words.tags[place].startswith("NNP")
    return is_marked and word != "I" and any(map(str.isalnum, own)) and not is_markup(word)


def _derived(words: Words, inventory: Inventory) -> _Found:
    """The word lists' derivations, verbs with their particles, and words without ``un-``, ``-ly`` or ``-ed``."""
    for start, (word, lemma) in enumerate(zip(words.lowered, words.lemmas, strict=True)):
        for fragment in inventory.derivations.get(lemma, [])[:_SENSES_TRIED]:
            yield start, start + 1, fragment, Source.DERIVATION
        if words.relations[start] == "compound:prt" and (verb := words.heads[start]) < start:
            for frame in inventory.senses.get(f"{words.lemmas[verb]}-{word}", [])[:1]:
                yield verb, verb + 1 + (start == verb + 1), _concept(frame), Source.DERIVATION
        if not word.isalpha() or not words.tags[start].startswith(("JJ", "RB", "NN", "VBN")):
            continue
        for stem in _stems(lemma):
            if stem in inventory.senses or (stem != lemma and lemma.endswith(("ly", "ness"))):
                concept = inventory.senses.get(stem, [stem])[0]
                if strip_sense(concept) != lemma:
                    yield start, start + 1, _concept(concept), Source.AFFIX
        for prefix in (prefix for prefix in _NEGATIVE_PREFIXES if lemma.startswith(prefix)):
            rest = lemma.removeprefix(prefix)
            known = [inventory.senses[stem][0] for stem in (rest, *_stems(rest)) if stem in inventory.senses]
            for concept in known[:1] or [rest] * (prefix in ("un", "non") and len(rest) > 3):
                yield start, start + 1, Fragment.concept(concept, {":polarity": "-"}), Source.AFFIX


def _commands(words: Words, inventory: Inventory) -> _Found:
    """A bare verb with no subject may be an imperative."""
    governed = {head for head, role in zip(words.heads, words.relations, strict=True) if role[:5] in ("nsubj", "mark")}
    for start, lemma in enumerate(words.lemmas):
        is_clause = words.relations[start] in ("root", "conj", "parataxis", "ccomp")
        if is_clause and words.tags[start] == "VB" and start not in governed:
            for frame in inventory.senses.get(lemma, [])[:_SENSES_TRIED]:
                command = _concept(frame).with_child(":ARG0", _concept("you"))
                yield start, start + 1, command.with_child(":mode", Fragment.constant("imperative")), Source.COMMAND


def _stems(word: str) -> list[str]:
    """What is left of a word without its suffix.

    >>> _stems("happily"), _stems("amazing")
    (['happy'], ['amaze', 'amaz'])
    """
    for suffix, endings in _SUFFIXES:
        if word.endswith(suffix) and len(word) > len(suffix) + 2:
            return [word.removesuffix(suffix) + ending for ending in endings]
    return []


_SUFFIXES = (
    ("ically", ("ic", "ical")),
    ("bly", ("ble",)),
    *((suffix, ("y",)) for suffix in ("ily", "iness", "ied")),
    *((suffix, ("",)) for suffix in ("ly", "ness", "ful", "ment")),
    *((suffix, ("e", "")) for suffix in ("ed", "ing", "ion", "ive")),
)
