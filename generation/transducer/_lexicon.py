"""Concept realisations: the thesis's table ``lex``, and its pass-through rules (sections 5.4.2 and 5.4.4).

Departures: what looks like an aligner's mistake is not offered; a concept's senses share their words;
and pass-through rules inflect.
"""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Container, Iterator, Mapping, Sequence

from amrcore.english import lemmas, lemmatize, read_number
from amrcore.graph import strip_sense, unquote
from generation._common.concepts import GLOSSES, is_negative_form, resembles
from generation._common.inflection import TAG_SHARES, adverb_of, inflect
from generation._common.words import FUNCTION_WORDS, NEGATIVES, Verbatim, word_class
from generation.transducer._fragments import Fragment, FragmentIndex
from generation.transducer._grammar import Correction, Grammar
from generation.transducer._rule import Realisation
from generation.transducer._tree import CONJUNCTIONS, NEGATION, NEVER, Tree

_PRIOR_WEIGHT = 3
_LEAST_COUNT, _LEAST_COUNT_IF_UNLIKE = 2, 6
_LEAST_SHARE_IF_UNLIKE, _LEAST_SHARE_OF_FUNCTION_WORDS = 0.04, 0.1
_LEAST_COUNT_OF_IDIOM = 12
_LEAST_USE_OF_FRAGMENT = 0.2
_ADVERB_SHARE = 0.3
_MOST_REALISATIONS = 14
_AFFIX_CONCEPT = re.compile(
    r"person|thing|more|most|1|possible(-01)?|amr-unknown|:.*|.*-(quantity|entity)|have-(degree|quant|...-role)-91"
)
_COUNTING_CONCEPTS = ("1", "person", "thing")

_GLOSSES = {
    NEGATION: ("not", "RB"),
    NEVER: ("never", "RB"),
    ":polite +": ("please", "UH"),
    ":polite -": ("", "UH"),
    **GLOSSES,
}


def wording(text: str, tag: str) -> str:
    return f"{text}\t{tag}"


def same_words(one: str, other: str) -> bool:
    """Tell whether two texts differ only by inflection."""
    ours, theirs = one.split(), other.split()
    return len(ours) == len(theirs) and all(set(lemmas(a)) & set(lemmas(b)) for a, b in zip(ours, theirs, strict=True))


def _keeps_polarity(key: str, text: str) -> bool:
    """A negation must neither vanish into a fragment nor come from nowhere."""
    words, concept = text.lower().split(), key.partition("\n")[0]
    outright = not NEGATIVES.isdisjoint(words)
    if NEGATION not in key and NEVER not in key:
        return not outright or not NEGATIVES.isdisjoint(strip_sense(concept).split("-"))
    return outright or any(is_negative_form(word, concept) for word in words)


def _hides_a_concept(concepts: Sequence[str], text: str, count: int) -> bool:
    """An aligner puts a node that has no word with a neighbour that has one. Their fragment would lose its meaning."""
    if len(concepts) == 1 or concepts[-1].startswith("name "):
        return False
    if not CONJUNCTIONS.isdisjoint(concepts):
        return True
    if count >= _LEAST_COUNT_OF_IDIOM and concepts[0] not in ("person", "thing"):
        return False
    meaningful = [concept for concept in concepts if not _AFFIX_CONCEPT.fullmatch(concept)]
    is_derived = any(concept != strip_sense(concept) for concept in concepts)
    if concepts[0] in ("person", "thing") and meaningful and not is_derived:
        meaningful.append(concepts[0])  # a teacher is a person who teaches, but "at least" is no person
    said = [resembles(concept, text) or strip_sense(concept)[:4] in text.lower() for concept in meaningful]
    return not all(said) if any(said) else bool(said) and count < _LEAST_COUNT_IF_UNLIKE


class Lexicon:
    """The words for fragments. ``vocabulary`` tells real inflected forms from made-up ones."""

    def __init__(self, grammar: Grammar, vocabulary: Container[str]) -> None:
        self._grammar = grammar
        self._vocabulary = vocabulary
        self._known: dict[str, list[Realisation]] = {}
        self._senses: dict[str, list[str]] = {}
        for key in grammar.wordings.rows:
            self._senses.setdefault(self.without_sense(key), []).append(key)
        self._index = FragmentIndex(grammar.wordings.rows)

    @staticmethod
    def without_sense(key: str) -> str:
        return "\n".join(map(strip_sense, key.split("\n")))

    def senses(self, key: str) -> list[str]:
        """The known fragments that differ from this one only in their sense tags."""
        return self._senses.get(self.without_sense(key), [])

    def matches(self, node: Tree) -> Iterator[Fragment]:
        """The known fragments of several nodes that fit at a node."""
        return self._index.matches(node)

    def use(self, key: str) -> float:
        """How often a fragment of several nodes had words of its own, of the times that it fitted."""
        if key in self._grammar.corrections:
            return 1.0
        seen = self._grammar.wordings.total(key)
        use = seen / (max(self._grammar.matches.total(key), seen) + 1)
        return use if use >= _LEAST_USE_OF_FRAGMENT else 0.0

    def usual_tag(self, node: Tree) -> str:
        options = self.realisations(node.label)
        return options[0].tag if options else "NN"

    def realisations(self, key: str) -> list[Realisation]:
        """A fragment's realisations, likeliest first. A single node always has one."""
        if key in self._known:
            return self._known[key]
        options = self._gather(key)
        if key in self._grammar.wordings.rows:  # users' own concepts must not fill the memory
            self._known[key] = options
        return options

    def comparative(self, adjective: str, tag: str) -> str | None:
        """The JJR or JJS form of an adjective, if it has one."""
        word = self._form(adjective, tag)
        return word if word and (len(adjective) <= 6 or self._seen_form(adjective, tag)) else None

    def agent_nouns(self, verb: str) -> list[Realisation]:
        """Such as "catcher" and "catchers", if they are words."""
        spellings = inflect(verb, "JJR")
        spellings += [f"{spelling[:-2]}or" for spelling in spellings]
        noun = next((word for word in spellings if word in self._vocabulary and f"{word}s" in self._vocabulary), None)
        forms = self._inflected([noun], "NN") if noun else {}
        return [
            Realisation((form.split()[0],), form.split()[1], share, "pass-through") for form, share in forms.items()
        ]

    def _gather(self, key: str) -> list[Realisation]:
        if key.startswith('"'):
            return [Realisation(tuple(map(Verbatim, unquote(key).split())), "NNP", 1.0, "pass-through")]
        learnt = self._trusted(key)
        scores: Counter[str] = Counter(learnt)
        if "\n" not in key:
            for option, share in self._prior(key, learnt).items():
                scores[option] += _PRIOR_WEIGHT * share  # type: ignore[assignment]
        shares = _normalised(scores)
        if correction := self._grammar.corrections.get(key):
            shares = self._corrected(key, shares, correction)
        options = []
        for option in sorted(shares, key=lambda option: -shares[option])[:_MOST_REALISATIONS]:
            text, tag = option.split("\t")
            source = "" if option in learnt or correction else "pass-through"
            options.append(Realisation(tuple(text.split()), tag, shares[option], source))
        return options

    def _trusted(self, key: str) -> dict[str, int]:
        counts, total = self._grammar.wordings[key], self._grammar.wordings.total(key)
        texts = {option: option.partition("\t")[0] for option in counts}
        root, *lines = key.split("\n")
        concepts = [root, *(line.split(" ", 2)[2] for line in lines)]
        alike = {option for option, text in texts.items() if any(resembles(concept, text) for concept in concepts)}
        trusted = {}
        for option, count in counts.items():
            if option not in alike:
                if read_number(texts[option].split()) and "\n" not in key and key not in _COUNTING_CONCEPTS:
                    continue
                is_function = FUNCTION_WORDS.issuperset(texts[option].lower().split())
                least_share = _LEAST_SHARE_OF_FUNCTION_WORDS if is_function else _LEAST_SHARE_IF_UNLIKE
                if count < (_LEAST_COUNT_IF_UNLIKE if alike else _LEAST_COUNT) or count < least_share * total:
                    continue
            if _keeps_polarity(key, texts[option]) and not _hides_a_concept(concepts, texts[option], count):
                trusted[option] = count
        return trusted

    def _prior(self, concept: str, learnt: Mapping[str, int]) -> dict[str, float]:
        """What a concept's name and its other senses suggest."""
        stem = strip_sense(concept)
        if concept in _GLOSSES:
            return {wording(*_GLOSSES[concept]): 1.0}
        if concept.endswith("-91") and concept.startswith(("have-", "be-")):
            return self._inflected(["be"], "VB")
        if concept.startswith(":"):
            return {wording(concept[-1], "SYM"): 1.0}
        words = [word for word in stem.removesuffix("-entity").removesuffix("-quantity").split("-") if word] or [stem]
        if stem[:1] in "+-" or any(letter.isdigit() for letter in stem):
            words = [stem]
        seen = _normalised(self._grammar.forms[words[0 if stem != concept else -1]])
        usual = max(learnt or seen or ["\tNN"], key=lambda option: learnt.get(option, 0) + seen.get(option, 0))
        tag = usual.partition("\t")[2]
        if stem != concept:
            is_verb = words[0] not in self._vocabulary or self._form(words[0], "VBG")
            tag = "VB" if is_verb and not (learnt and word_class(tag) == "J") else tag if learnt or seen else "JJ"
        prior = Counter(self._inflected(words, tag))
        if word_class(tag) == "J" and (adverb := adverb_of(stem)) in self._vocabulary:
            prior[wording(adverb, "RB")] = _ADVERB_SHARE  # type: ignore[assignment]
        for sense in self.senses(concept):
            if sense != concept:
                for option, share in _normalised(self._trusted(sense)).items():
                    if len(option.split()) == len(words) + 1 and resembles(concept, option.partition("\t")[0]):
                        prior[option] += share / 2  # type: ignore[assignment]
        return _normalised(prior)

    def _inflected(self, words: list[str], tag: str) -> dict[str, float]:
        """The forms of a phrase: a verb's first word inflects, and a noun's last."""
        if word_class(tag) not in TAG_SHARES:
            return {wording(" ".join(words), tag.replace("JJR", "JJ").replace("JJS", "JJ")): 1.0}
        head = 0 if word_class(tag) == "V" else len(words) - 1
        forms = {}
        for form_tag, share in TAG_SHARES[word_class(tag)].items():
            if form := self._form(words[head], form_tag):
                forms[wording(" ".join([*words[:head], form, *words[head + 1 :]]), form_tag)] = share
        return forms

    def _seen_form(self, lemma: str, tag: str) -> str | None:
        seen = self._grammar.forms[lemma]
        best = max((option for option in seen if option.endswith(f"\t{tag}")), key=seen.__getitem__, default=None)
        return best and best.partition("\t")[0]

    def _form(self, lemma: str, tag: str) -> str | None:
        if tag in ("NN", "VB") or (tag == "VBP" and lemma != "be"):
            return lemma
        if seen := self._seen_form(lemma, tag):
            return seen
        spellings = inflect(lemma, tag)
        known = next((spelling for spelling in spellings if spelling in self._vocabulary), None)
        is_new_verb = word_class(tag) == "V" and lemma not in self._vocabulary and lemma.isalpha()
        return known or (spellings[0] if is_new_verb else None)

    def _corrected(self, key: str, shares: Mapping[str, float], correction: Correction) -> dict[str, float]:
        words, kind = correction.text.split(), word_class(correction.tag)
        head = 0 if kind == "V" else len(words) - 1
        words[head] = lemmatize(words[head], correction.tag)
        forms = self._inflected(words, correction.tag) if kind in TAG_SHARES and correction.text.islower() else {}
        if correction.exclusive and strip_sense(key) != key and kind == "N" and correction.text.islower():
            forms |= self._inflected(words, "VB")
        forms = _normalised(Counter(forms) + Counter({wording(correction.text, correction.tag): 1}))
        if correction.exclusive:
            return forms
        others = {option: share for option, share in shares.items() if word_class(option.partition("\t")[2]) != kind}
        mass = max(1 - sum(others.values()), 0.5)
        return _normalised(others | {option: mass * share for option, share in forms.items()})


def _normalised(scores: Mapping[str, float]) -> dict[str, float]:
    total = sum(scores.values())
    return {option: score / total for option, score in scores.items()}
