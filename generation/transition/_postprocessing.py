"""From a hypothesis to a sentence: its yield, revised articles, the final mark, and no doubled words (section 4.4).

Departure: a short graph gets a full stop too, and several sentences are parted by their own marks.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise

from amrcore.english import detokenize
from generation._common.surface import written_words
from generation._common.words import Verbatim, model_text
from generation.explanation import Source
from generation.transition import _features as f
from generation.transition._clause import ARTICLE, HEAD, OWNER
from generation.transition._hypothesis import Hypothesis, Link, is_linked
from generation.transition._search import LN_10
from generation.transition._settings import BETWEEN, FAULT, LANGUAGE_MODEL, LINKING_WORDS, REORDER, UNLIKE, WORDS
from generation.transition._syntax import NONE
from generation.transition._system import System

_SIGHT = 5


@dataclass(slots=True)
class _Word:
    """A noun has a word for its article even if that is empty."""

    text: str
    owner: Hypothesis | None
    label: str = ""


@dataclass(frozen=True)
class Sentence:
    """``features`` are the values that the weights multiply. ``revised`` gives the nouns whose article changed."""

    top: Hypothesis
    words: list[_Word]
    features: dict[str, float]
    score: float
    revised: dict[Hypothesis, str]

    @property
    def tokens(self) -> list[str]:
        return [word.text for word in self.words]

    def written(self) -> tuple[str, tuple[Source, ...]]:
        """The text, and the source of each of its words."""
        written = written_words(self.tokens)
        text, cursor, sources = detokenize(written), 0, []
        for spelling, word in zip(written, self.words, strict=True):
            if spelling and (start := text.find(spelling, cursor, cursor + len(spelling) + 8)) >= 0:
                cursor = start + len(spelling)
                if word.owner and any(map(str.isalnum, spelling)):
                    sources.append(Source(start, cursor, word.owner.clause.vertex.nodes, word.label != HEAD))
        return text, tuple(sources)


def finish(top: Hypothesis, mark: str, system: System) -> Sentence:
    words = [*_yield(top), _Word(mark, None)]
    features = _transition_features(top)
    revised = {}
    fixed = _without_choice_of_article(top)
    for place, word in enumerate(words):
        if (
            word.label == ARTICLE
            and word.owner
            and word.owner not in fixed
            and (best := _best_article(words, place, word.owner, system)) != word.text
        ):
            articles = word.owner.realisation.articles
            features[f.DENOM] += articles[best or NONE] - articles[word.text or NONE]
            word.text = revised[word.owner] = best
    words = _without_doubles([word for word in words if word.text])
    features[WORDS] = len(words)
    features[LANGUAGE_MODEL] = LN_10 * system.language_model.score(model_text(word.text for word in words))
    score = sum([system.weights[name] * value for name, value in features.items()])
    return Sentence(top, words, dict(features), score, revised)


def below(top: Hypothesis) -> list[Hypothesis]:
    """A hypothesis and all that it is made of, each after its children."""
    found, waiting = [], [top]
    while waiting:
        found.append(waiting.pop())
        waiting += [part.child for part in found[-1].parts if isinstance(part, Link)]
    return found[::-1]


def _yield(top: Hypothesis) -> Iterator[_Word]:
    waiting: list[_Word | Hypothesis] = [top]
    while waiting:
        entry = waiting.pop()
        if isinstance(entry, _Word):
            yield entry
            continue
        row: list[_Word | Hypothesis] = []
        for part in entry.parts:
            if isinstance(part, Link):
                row += [
                    *(_Word(w, part.child) for w in part.before),
                    part.child,
                    *(_Word(w, part.child) for w in part.after),
                ]
            else:
                row += [_Word(word, entry, part) for word in entry.wording.words.get(part, ("",))]
        waiting += reversed(row)


def _transition_features(top: Hypothesis) -> dict[str, float]:
    features: dict[str, float] = defaultdict(float)
    for hypothesis in below(top):
        for name, value in hypothesis.realisation.scores.items():
            features[name] += value
        features[REORDER] += hypothesis.order.chance
        features[FAULT] += hypothesis.faults
        features[UNLIKE] += hypothesis.unlike
        for link in hypothesis.parts:
            if isinstance(link, Link):
                features[f.FORM] += link.form_chance
                features[BETWEEN] += link.between_chance
                features[LINKING_WORDS] += is_linked(link.before, link.after)
                features[f.PAUSE] += link.pause_chance
                features[FAULT] += link.faults
    return features


def _without_choice_of_article(top: Hypothesis) -> set[Hypothesis]:
    """The nouns that have another determiner, and those that modify a noun from its left."""
    found = set()
    for hypothesis in below(top):
        if ARTICLE in hypothesis.parts:
            for link in hypothesis.parts[hypothesis.parts.index(ARTICLE) : hypothesis.parts.index(HEAD)]:
                if isinstance(link, Link):
                    is_owner = link.child.wording.case == OWNER or link.after[:1] in (("'s",), ("of",))
                    found.add(hypothesis if is_owner else link.child)
            if any(isinstance(link, Link) and link.child.form in ("no", "non -") for link in hypothesis.parts):
                found.add(hypothesis)
    return found


def _best_article(words: list[_Word], place: int, noun: Hypothesis, system: System) -> str:
    """Now that a noun's neighbours are known, the language model may prefer another article."""
    before = model_text(word.text for word in words[max(place - _SIGHT, 0) : place])
    after = model_text(word.text for word in words[place + 1 : place + 1 + _SIGHT])
    weights = system.weights

    def score(denominator: str) -> float:
        article = "" if denominator == NONE else denominator
        fluency = system.language_model.score(f"{before} {article} {after}", begins=place <= _SIGHT, ends=False)
        chance = noun.realisation.articles[denominator]
        return weights[LANGUAGE_MODEL] * LN_10 * fluency + weights[f.DENOM] * chance + weights[WORDS] * bool(article)

    return max(noun.realisation.articles, key=score).replace(NONE, "")


def _without_doubles(words: list[_Word]) -> list[_Word]:
    """Of a doubled word one goes, if it was inserted or is a name's type. Two concepts may have the same word."""
    dropped = set()
    for place, (one, other) in enumerate(pairwise(words)):
        if one.text.lower() == other.text.lower():
            for offset, word in ((1, other), (0, one)):
                is_type = word.owner is not None and word.owner.clause.vertex.literal == "name"
                is_filler = word.label in ("", ARTICLE) and word.owner is not None
                if is_filler or (is_type and not isinstance(word.text, Verbatim)):
                    dropped.add(place + offset)
                    break
    return [word for place, word in enumerate(words) if place not in dropped]
