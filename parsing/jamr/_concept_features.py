"""**f**: the features of a span and a fragment (Flanigan 2018, section 4.3), and some that the thesis does not have."""

from __future__ import annotations

import re
from functools import lru_cache
from math import log1p
from typing import NamedTuple

import numpy as np

from amrcore.graph import strip_sense, unquote
from parsing._common.fragments import Fragment
from parsing.jamr._candidates import Candidates, Source
from parsing.jamr._features import Atoms, FeatureTable, Floats, atom
from parsing.jamr._lexicon import Lexicon, PhraseTable
from parsing.jamr._words import Words, shape

_FREQUENT = 10
_NUMBER = re.compile(r"[0-9]+")
_SHORT = re.compile(r"[A-Za-z]{1,2}")
_RULES = Source.NAMED_ENTITY | Source.TIME_EXPRESSION | Source.VALUE | Source.COUNTRY
_SOURCES = [f"from_{source.name.lower()}" for source in Source]


class _Span(NamedTuple):
    first_match: int
    number: int
    sentence_match: int
    semicolon_list: int
    pos: int
    span: int
    no_match_from_corpus: int
    # The rest are for the extensions. Those of syntax describe the span's head word.
    lemmas: int
    familiarity: int
    shape: int
    beginning: int
    ending: int
    entity: int
    inside: int
    word_before: int
    word_after: int
    tag_before: int
    tag_after: int
    shapes_around: int
    relation: int
    governor: int
    valency: int
    marker: int
    complement: int
    particle: int
    last_word: int


class _Fragment(NamedTuple):
    """``pattern`` is the fragment without what it copies from the words, and ``kind`` its broad class."""

    concept: int
    event: int
    short_concept: int
    pattern: int
    kind: int


_SHARES = ("share", "trusted_share", "lemma_share", "taught_share")
_ATOMS = (*_Span._fields, *_Fragment._fields, "sources", *_SHARES, *_SOURCES)
_QUANTITIES = ("fragment_given_words", "words_given_fragment", "length", "evoked", "trusted", "inflected", "count")

_THESIS = (
    "bias * fragment_given_words",
    "bias * words_given_fragment",
    "bias * length",
    "bias",
    "first_match",
    "number",
    "short_concept",
    "sentence_match",
    "semicolon_list",
    "pos",
    "pos & event",
    "span",
    "span & concept",
    "span & concept & pos",
    *_SOURCES,
    "no_match_from_corpus",
)
# These fire only after onward training, and let a correction overrule the counts of a large corpus.
_ONWARD = ("taught_share", "taught_share & lemmas & concept", "taught_share & lemmas & concept & pos")
_EXTENSIONS = (
    *(f"bias * {quantity}" for quantity in ("evoked", "trusted", "inflected", "count")),
    "share & familiarity",
    "trusted_share & familiarity",
    "lemma_share & familiarity",
    "sources & familiarity",
    "sources & kind & pos",
    "sources & kind & shape",
    "sources & pattern",
    "inside & kind",
    "inside & sources & kind",
    "lemmas & concept",
    *(f"kind & {own}" for own in "first_match relation shapes_around entity word_before word_after".split()),
    "kind & pos & tag_before",
    "kind & pos & tag_after",
    *(f"pattern & {own}" for own in "pos shape beginning ending entity word_before word_after governor".split()),
    "pattern & pos & valency & relation",
    *(
        f"lemmas & concept & {own}"
        for own in """
        word_before word_after tag_before tag_after relation governor valency marker complement particle last_word
        first_match
        """.split()
    ),
    *(f"lemmas & {own}" for own in "word_before word_after relation governor first_match".split()),
)
TABLES = {
    False: FeatureTable(_ATOMS, _QUANTITIES, _THESIS + _ONWARD),
    True: FeatureTable(_ATOMS, _QUANTITIES, _THESIS + _ONWARD + _EXTENSIONS),
}
"""Without the extensions, and with them."""


def describe(words: Words, candidates: Candidates, lexicon: Lexicon) -> tuple[Atoms, Floats]:
    """The atoms and the quantities of each candidate, in order."""
    context = _Context(words, candidates)
    spans, own_atoms, quantities = [], [], []
    for (start, end), fragments in candidates.items():
        phrase, lemmas = " ".join(words.lowered[start:end]), " ".join(words.lemmas[start:end])
        counts, occurrences = _counts(lexicon.words, phrase)
        trusted_counts, trusted_occurrences = _counts(lexicon.trusted, phrase)
        lemma_counts, lemma_occurrences = _counts(lexicon.lemmas, lemmas)
        taught_counts, taught_occurrences = _counts(lexicon.taught, lemmas)
        labelled = sum(counts.values())
        spans.append(context.span(start, end, phrase, lemmas, labelled, occurrences))
        for fragment, sources in fragments.items():
            count = counts.get(fragment, 0)
            evoked = count / (occurrences + 1)
            trusted = trusted_counts.get(fragment, 0) / (trusted_occurrences + 1)
            inflected = lemma_counts.get(fragment, 0) / (lemma_occurrences + 1)
            shares = _band(evoked), _band(trusted) if trusted_occurrences else 99, _band(inflected)
            taught = _band(taught_counts.get(fragment, 0) / taught_occurrences) if taught_occurrences else 0
            own_atoms.append((*_fragment(fragment, lemmas), sources + 1, *shares, taught))
            given_words, given_fragment = (count / labelled, count / lexicon.totals[fragment]) if count else (0, 0)
            quantities.append((given_words, given_fragment, end - start, evoked, trusted, inflected, log1p(count) / 4))
    if not spans:
        return np.zeros((0, len(_ATOMS)), np.uint32), np.zeros((0, len(_QUANTITIES)), np.float32)
    own = np.array(own_atoms, np.uint32)
    shared = np.repeat(np.array(spans, np.uint32), [len(fragments) for fragments in candidates.values()], axis=0)
    from_source = (own[:, len(_Fragment._fields), None] - 1) & np.array(list(Source), np.uint32)
    return np.hstack((shared, own, from_source)), np.array(quantities, np.float32)


def _counts(table: PhraseTable, phrase: str) -> tuple[dict[Fragment, int], int]:
    return table.fragments.get(phrase, {}), table.occurrences[phrase]


def _band(share: float) -> int:
    return 1 if share == 0 else 2 + int(8 * share**0.5)


class _Context:
    """Describes the spans of one sentence, from left to right."""

    def __init__(self, words: Words, candidates: Candidates) -> None:
        phrases = ((span, own) for span, fragments in candidates.items() for own in fragments.values())
        self._by_rule = {(*span, own & _RULES) for span, own in phrases if own & _RULES and span[1] - span[0] > 1}
        self._words = words
        self._dependents = words.dependents()
        self._seen: set[str] = set()
        self._is_list = words.lowered.count(";") >= 2 and not any(tag.startswith("VB") for tag in words.tags)
        # One more at the end stands both before the first word and after the last.
        self._lowered, self._lemmas, self._tags = (
            [*map(atom, own), 1] for own in (words.lowered, words.lemmas, words.tags)
        )
        self._shapes = [*map(shape, words.sentence.words), "."]

    def span(self, start: int, end: int, phrase: str, lemmas: str, labelled: int, occurrences: int) -> _Span:
        words = self._words
        head = words.head_of(start, end)
        dependents = self._dependents[head]
        by_relation = {words.relations[word]: word for word in dependents}
        complement = by_relation.get("obj", by_relation.get("obl", by_relation.get("nmod", -1)))
        is_first = phrase not in self._seen
        self._seen.add(phrase)
        return _Span(
            first_match=is_first,
            number=_NUMBER.fullmatch(phrase) is not None,
            sentence_match=end - start == len(words),
            semicolon_list=self._is_list and phrase == ";",
            pos=atom(" ".join(words.tags[start:end])),
            span=atom(phrase) if occurrences > _FREQUENT else 0,
            no_match_from_corpus=not labelled,
            lemmas=atom(lemmas),
            familiarity=1 + min(occurrences.bit_length(), 5) + 8 * (end - start > 1),
            shape=atom(" ".join(self._shapes[start:end]) + "^" * (start == 0)),
            beginning=atom(phrase[:3]),
            ending=atom(phrase[-3:]),
            entity=atom(self._entity(start, end)),
            inside=self._inside(start, end),
            word_before=self._lowered[start - 1],
            word_after=self._lowered[end],
            tag_before=self._tags[start - 1],
            tag_after=self._tags[end],
            shapes_around=atom(f"{self._shapes[start - 1]} {self._shapes[end]}"),
            relation=atom(words.relations[head]),
            governor=self._lemmas[words.heads[head]],
            valency=atom(words.valency(dependents)),
            marker=atom(words.marker(self._dependents[by_relation["obl"]] if "obl" in by_relation else dependents)),
            complement=self._lemmas[complement],
            particle=self._lowered[by_relation.get("compound:prt", -1)],
            last_word=self._lowered[-2],
        )

    def _inside(self, start: int, end: int) -> int:
        """The rules that read a longer phrase around the span, as the one for dates reads ``May 4`` around ``4``."""
        found = 1
        for first, last, rules in self._by_rule:
            if first <= start and end <= last and last - first > end - start:
                found |= rules
        return found

    def _entity(self, start: int, end: int) -> str:
        for entity in self._words.entities:
            if entity.start < end and start < entity.end:
                return entity.kind if (entity.start, entity.end) == (start, end) else f"across {entity.kind}"
        return "none"


@lru_cache(maxsize=50_000)
def _fragment(fragment: Fragment, lemmas: str) -> _Fragment:
    root = fragment.labels[0]
    labels = [
        _abstracted(label, constant, lemmas)
        for label, constant in zip(fragment.labels, fragment.constants, strict=True)
    ]
    roles = {role for _, role, _ in fragment.edges}
    is_event = strip_sense(root) != root
    if ":op1" in roles and "name" in labels:
        kind = "name" if "STRING" not in labels else "name spelt otherwise"
    elif fragment.constants[0]:
        kind = labels[0]
    else:
        kind = f"{is_event} {min(len(labels), 3)} {any(label.startswith(('LEMMA', 'STEM')) for label in labels)}"
    return _Fragment(
        concept=atom(" ".join((*fragment.labels, *(role for _, role, _ in fragment.edges)))),
        event=is_event,
        short_concept=len(labels) == 1 and _SHORT.fullmatch(root) is not None,
        pattern=atom(" ".join((*dict.fromkeys(labels), *sorted(role for role in roles if role[:3] != ":op")))),
        kind=atom(kind),
    )


@lru_cache(maxsize=50_000)
def _abstracted(label: str, constant: bool, lemmas: str) -> str:
    """A label, or how it is made from the words.

    >>> [_abstracted(label, False, "teacher") for label in ("teacher", "teach-01", "person")]
    ['LEMMA', 'STEM-01', 'person']
    """
    if label[0] == '"':
        return "COPY" if unquote(label).lower()[:-1] in lemmas.replace(" ", "") else "STRING"
    if constant:
        return label if not label[-1].isdigit() else "DIGITS" if label in lemmas.replace(",", "").split() else "NUMBER"
    stem = strip_sense(label)
    if stem == lemmas.replace(" ", "-"):
        return "LEMMA" + label[len(stem) :]
    is_derived = len(stem) > 3 and (stem[:4] == lemmas[:4] or stem[:-1] in lemmas)
    return "STEM" + label[len(stem) :] if is_derived else label
