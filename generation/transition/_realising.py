"""The best REALIZE and INSERT-CHILD transitions at a vertex (equations 4 and 14), within the constraints of 5.1.

Departures: the two likeliest insertions are tried, not only the best. A main clause must be finite.
A copy of a noun may become a pronoun too, and so the number of a noun that has copies is decided first.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from math import log

from generation._common.literals import NUMBER
from generation._common.morphology import word_form
from generation._common.words import PRONOUNS
from generation.transition import _features as f
from generation.transition._context import Context
from generation.transition._restructuring import original_of
from generation.transition._settings import DEFAULT
from generation.transition._syntax import (
    DELETED,
    EMPTY,
    NONE,
    TENSES,
    Annotation,
    Choice,
    lexeme_class,
    may_exist,
    may_have_subject,
    needs_copula,
    parts_of_speech,
)
from generation.transition._system import System
from generation.transition._vertex import CLAUSE_ROLES, CLOSE_OWNERS, MODAL, UNKNOWN, Lexeme, Vertex

_LEAST_CHANCE = log(0.01)
_MOST_VALUES = 3
_DETERMINERS = frozenset("this that some any every each another no either neither".split())
_PLURAL_AMOUNTS = ("many", "several", "few", "both", "numerous")
_BEFORE_TO = ("able", "have", "need", "allow", "permit", "likely", "seem", "appear", "use")
_CONSEQUENCE_WORDS = ("so", "thus", "therefore", "then", "hence")
_WITH_OTHERS = {"i": "we", "we": "we", "you": "you"}
_MODALS_IN = {"past": ("could", "might", "would", "should"), "future": ("may", "might", "should")}
_MODALS_IN["present"] = ("can", "must", *_MODALS_IN["future"])

Scores = dict[str, float]


@dataclass(frozen=True, slots=True)
class Realisation:
    """``scores`` are log probabilities by model, and ``score`` their weighted sum.

    ``articles`` has the log probability of each denominator that was allowed.
    """

    choice: Choice
    scores: Scores
    score: float
    articles: Mapping[str, float]


def _likeliest(chances: Mapping[str, float], most: int = _MOST_VALUES) -> list[tuple[str, float]]:
    ranked = sorted(chances.items(), key=lambda entry: -entry[1])[:most]
    return [entry for entry in ranked if entry[1] >= ranked[0][1] + _LEAST_CHANCE]


class Realiser:
    """Realises the vertices of one tree. A ``tense``, if given, is that of every finite clause."""

    def __init__(self, system: System, context: Context, features: f.Features, tense: str | None) -> None:
        self._system = system
        self._models = system.models
        self._context = context
        self._features = features
        self._tense = tense

    def realisations(self, vertex: Vertex) -> list[Realisation]:
        """There is always one, so no vertex is ever left out."""
        if vertex.deleted:
            return [Realisation(DELETED, {}, 0.0, {})]
        if vertex.link:
            lexemes = (Lexeme(EMPTY, ""), Lexeme("PRP", self.pronoun(vertex)))
            return [Realisation(Choice(lexeme, Annotation(lexeme.pos)), {}, 0.0, {}) for lexeme in lexemes]
        insertions: dict[tuple[str, ...], list[tuple[str, float]]] = {}
        found = []
        for option in self._pruned(list(self._realize(vertex))):
            lexeme, annotation, _ = option.choice
            key = (lexeme.text, annotation.pos, annotation.voice, annotation.tense)
            if key not in insertions:
                insertions[key] = self._insertions(vertex, lexeme, annotation)
            for inserted, chance in insertions[key]:
                scores = {**option.scores, f.CHILD: chance}
                found.append(self._scored(Choice(lexeme, annotation, inserted), scores, option.articles))
        return self._pruned(found)

    def pronoun(self, copy: Vertex) -> str:
        original = original_of(copy)
        if original.concept in PRONOUNS and not original.literal:
            return original.concept
        members = [operand.concept for operand in original.operands if original.concept == "and"]
        if speaker := next((plural for one, plural in _WITH_OTHERS.items() if one in members), None):
            return speaker
        return "they" if self.is_plural(original) else self._system.lexicon.pronoun(original)

    def is_plural(self, original: Vertex) -> bool:
        if original.is_conjunction or original not in self._context:
            return original.concept == "and"
        noun = next((lexeme for lexeme in self._system.lexicon.lexemes(original) if lexeme.pos == "NN"), None)
        return noun is not None and self._numbers(original, noun)[0][0] == "plural"

    def _scored(self, choice: Choice, scores: Scores, articles: Mapping[str, float]) -> Realisation:
        weights = self._system.weights
        return Realisation(choice, scores, sum([weights[name] * value for name, value in scores.items()]), articles)

    def _pruned(self, options: list[Realisation]) -> list[Realisation]:
        """The best few, and the best of each part of speech and tense, of which the parent may need any."""
        settings = self._system.settings
        kept: list[Realisation] = []
        kinds = set()
        for option in sorted(options, key=lambda option: -option.score):
            kind = option.choice.annotation.pos, option.choice.annotation.tense
            if kept and option.score < kept[0].score - settings.margin:
                break
            if len(kept) < settings.realisations or (kind not in kinds and settings.realisations > 1):
                kept.append(option)
                kinds.add(kind)
        return kept

    def _realize(self, vertex: Vertex) -> Iterator[Realisation]:
        lexemes = self._allowed_lexemes(vertex)
        possible = parts_of_speech([lexeme.pos for lexeme in lexemes])
        if self._must_be_clause(vertex):
            is_action = "VB" in possible and vertex.is_frame and not needs_copula(vertex)
            possible = [pos for pos in possible if pos not in ("VBG", "VBN") and not (pos == "NN" and is_action)]
        chances = self._models[f.POS].among(self._features.of_vertex(vertex), possible)
        for pos, pos_chance in _likeliest(chances, _MOST_VALUES + 1):
            predications = list(self._predications(vertex, pos))
            for lexeme, lexeme_scores in self._lexemes(vertex, lexeme_class(pos), lexemes):
                for number, denominator, noun_scores, articles in self._nouns(vertex, lexeme):
                    for voice, tense, verb_scores in predications:
                        if voice != "passive" or lexeme.text not in ("be", "have"):
                            choice = Choice(lexeme, Annotation(pos, number, denominator, voice, tense))
                            scores = {f.POS: pos_chance, **lexeme_scores, **noun_scores, **verb_scores}
                            yield self._scored(choice, scores, articles)

    def _allowed_lexemes(self, vertex: Vertex) -> dict[Lexeme, int]:
        offered = self._system.lexicon.lexemes(vertex)
        if vertex.concept not in CLAUSE_ROLES:
            return {lexeme: count for lexeme, count in offered.items() if self._suits(lexeme, vertex)} or offered
        is_swapped = vertex.role == MODAL
        has_subject = sum(child.role[:4] == ":ARG" and not child.gap for child in vertex.children) > 1
        modals = {
            lexeme: count
            for lexeme, count in offered.items()
            if lexeme.pos == "MD"
            and lexeme.text != "ought"
            and (not self._tense or lexeme.text in _MODALS_IN[self._tense])
            # "Must not" would say that it is forbidden.
            if (is_swapped or has_subject) and not (vertex.concept == "obligate-01" and vertex.is_negated)
        }
        if is_swapped and modals and vertex.parent and self._context.is_question(vertex.parent):
            return modals
        others = {
            lexeme: count
            for lexeme, count in offered.items()
            if lexeme.pos not in ("MD", "IN") and not (is_swapped and lexeme.pos in ("RB", "NN"))
            if (lexeme.text in _BEFORE_TO if is_swapped else has_subject or lexeme.text not in ("able", "have"))
        }
        return modals | others or offered

    def _suits(self, lexeme: Lexeme, vertex: Vertex) -> bool:
        """Whether a word that the concept may have says what this vertex means."""
        if vertex.concept == "cause-01" and lexeme.pos not in ("VB", "NN"):
            gives_reason = lexeme.text not in _CONSEQUENCE_WORDS
            return gives_reason == (vertex.child(":ARG0") is not None)
        if lexeme.pos == "WH" and vertex.concept in ("person", "thing"):
            return any(child.gap for child in vertex.children) and all(child.gap for child in vertex.children)
        if lexeme == Lexeme("IN", "with"):
            return not vertex.child(":ARG0")
        if lexeme.pos == "IN" and vertex.is_frame:
            return any(not child.link for child in vertex.spoken_children)
        return lexeme.pos != "MD"

    def _must_be_clause(self, vertex: Vertex) -> bool:
        facts = self._context[vertex]
        if vertex.role == MODAL or vertex.child(MODAL) or vertex.mood == "imperative":
            return True
        return facts.is_main and may_have_subject(vertex)

    def _lexemes(self, vertex: Vertex, pos: str, offered: Mapping[Lexeme, int]) -> Iterator[tuple[Lexeme, Scores]]:
        own = [lexeme for lexeme in offered if lexeme.pos == pos]
        seen = {lexeme.encode(): lexeme for lexeme in own if offered[lexeme]}
        if seen:
            features = self._features.lexeme(vertex, pos) if len(seen) > 1 else []
            for name, chance in _likeliest(self._models[f.REAL].among(features, list(seen))):
                yield seen[name], {f.REAL: chance}
        yield from ((lexeme, {DEFAULT: 1.0}) for lexeme in own if not offered[lexeme])

    def _nouns(self, vertex: Vertex, lexeme: Lexeme) -> Iterator[tuple[str, str, Scores, Mapping[str, float]]]:
        if lexeme.pos != "NN":
            yield NONE, NONE, {}, {}
            return
        is_determined = any(
            (child.concept in _DETERMINERS and child.role in (":mod", ":quant"))
            or (child.concept == UNKNOWN and child.role in (":mod", ":quant", ":poss"))
            or (child.role in CLOSE_OWNERS and (child.link or (child.concept in PRONOUNS and not child.children)))
            for child in vertex.children
        )
        for number, number_chance in self._numbers(vertex, lexeme):
            is_bare = is_determined or not lexeme.text
            allowed = [NONE] if is_bare else [NONE, "the"] if number == "plural" else [NONE, "the", "a"]
            if not is_bare and number == "singular" and self._needs_article(vertex):
                allowed.remove(NONE)
            articles = self._among(f.DENOM, vertex, number, allowed)
            for denominator, chance in _likeliest(articles):
                yield number, denominator, {f.NUMBER: number_chance, f.DENOM: chance}, articles

    def _needs_article(self, vertex: Vertex) -> bool:
        """Headlines and titles teach that a word for a person may stand bare, but a participant never does."""
        is_person = "person" in (vertex.concept, vertex.initial) and not vertex.literal
        is_participant = self._context[vertex].role in (":ARG0", ":ARG1", ":ARG2", ":domain", ":main")
        has_determiner = any(child.role in (":quant", ":polarity", *CLOSE_OWNERS) for child in vertex.children)
        return is_person and is_participant and not has_determiner

    def _numbers(self, vertex: Vertex, noun: Lexeme) -> list[tuple[str, float]]:
        vocabulary, last = self._system.lexicon.vocabulary, noun.text.lower().rpartition(" ")[2]
        has_plural = word_form(last, "NNS", vocabulary) in vocabulary or (last not in vocabulary and last.isalpha())
        allowed = ["singular", "plural"] if has_plural and not vertex.literal else ["singular"]
        if (amount := vertex.child(":quant")) and len(allowed) > 1 and self._context[vertex].role != ":mod":
            count = (amount.child(":op1") or amount).concept
            if count in _PLURAL_AMOUNTS or NUMBER.fullmatch(count):
                allowed = ["singular" if count == "1" else "plural"]
        chances = self._among(f.NUMBER, vertex, "NN", allowed, with_graph=True)
        return _likeliest(chances, 1 if vertex in self._context.originals else 2)

    def _predications(self, vertex: Vertex, pos: str) -> Iterator[tuple[str, str, Scores]]:
        """The voices and tenses."""
        tenses = [self._tense] if self._tense else list(TENSES)
        if not self._may_be_clause(vertex, pos) or vertex.child(MODAL) or vertex.mood == "imperative":
            tenses = [NONE]
        elif pos == "VB" and vertex.gap and (agent := vertex.child(":ARG0")) and not agent.link:
            pass  # "the song that I sang" is no infinitive
        elif not (self._context[vertex].is_main and self._must_be_clause(vertex)):
            tenses.append(NONE)
        elif pos in ("IN", "RB") and not needs_copula(vertex) and not vertex.concept.startswith("be-"):
            tenses.append(NONE)  # "because" and "if" join clauses, and need no verb
        voices = [NONE]
        if pos == "VB":
            has_patient = vertex.child(":ARG1") or vertex.child(":ARG2") or vertex.gap in (":ARG1", ":ARG2")
            may_turn = (has_patient or vertex.role == MODAL) and vertex.mood != "imperative"
            voices = ["active", "passive"] if may_turn else ["active"]
        voice_chances = self._among(f.VOICE, vertex, pos, voices)
        tense_chances = self._among(f.TENSE, vertex, pos, tenses, with_graph=True)
        likely_voices = dict(_likeliest(voice_chances)) | {voices[0]: voice_chances[voices[0]]}
        for voice, voice_chance in likely_voices.items():
            for tense, tense_chance in _likeliest(tense_chances):
                yield voice, tense, {f.VOICE: voice_chance, f.TENSE: tense_chance}

    def _may_be_clause(self, vertex: Vertex, pos: str) -> bool:
        if pos == "NN" and may_exist(vertex):
            return True
        if vertex.concept == "cause-01" and pos != "VB":
            return False
        if pos == "NN" and vertex.is_frame and not needs_copula(vertex) and not self._must_be_clause(vertex):
            return False
        return pos == "VB" or (pos not in ("VBG", "VBN", "MD", "CC") and may_have_subject(vertex))

    def _insertions(self, vertex: Vertex, lexeme: Lexeme, annotation: Annotation) -> list[tuple[str, float]]:
        pos, _, _, voice, tense = annotation
        if not self._may_be_clause(vertex, pos):
            return [("", 0.0)]
        if pos == "NN" and may_exist(vertex):
            return [("" if tense == NONE else "there", 0.0)]
        aspects = ["", "have", "be"] if pos == "VB" and lexeme.text != "be" else ["", "have"]
        if vertex.mood == "imperative":
            addressee = vertex.child(":ARG0")
            allowed = ["be" if pos != "VB" else "let" if addressee and addressee.concept == "we" else ""]
        elif vertex.child(MODAL):
            allowed = aspects if pos == "VB" else ["be"]
        elif tense != NONE:
            core = [child for child in vertex.children if child.role in (":domain", ":ARG0", ":ARG1")]
            is_impersonal = vertex.role != MODAL and not vertex.gap and all(c.is_frame and not c.link for c in core)
            allowed = aspects + ["will"] * (tense == "past" and not self._tense) + ["it"] * is_impersonal
            allowed += ["there"] * (lexeme.text == "be" and not vertex.gap)
        elif pos == "VB":
            allowed = ["", "to"]
        else:
            allowed = [
                "to be",
                "being",
                *([] if vertex.role == MODAL or (pos == "NN" and needs_copula(vertex)) else [""]),
            ]
        return _likeliest(self._among(f.CHILD, vertex, f"{pos} {voice} {tense}", allowed), 2)

    def _among(
        self, model: str, vertex: Vertex, given: str, values: Sequence[str], *, with_graph: bool = False
    ) -> dict[str, float]:
        features = self._features.annotation(vertex, given, with_graph=with_graph) if len(values) > 1 else []
        return self._models[model].among(features, values)
