"""The realisations that training showed, the table of merges, and default realisations (sections 5.1 and 5.2).

Departures: a realisation is kept as a lexeme and inflected when it is used, so every form of a word counts for all.
What looks like an aligner's mistake is never offered. The parts of speech that the training text gives a word, and
the language model's vocabulary, stand in for WordNet.
"""

from __future__ import annotations

from collections.abc import Container, Mapping
from dataclasses import dataclass, field
from functools import cache

from amrcore._text.demonyms import demonyms
from amrcore.english import read_number
from amrcore.graph import strip_sense
from generation._common.concepts import GLOSSES, QUESTION_WORDS, is_wordless, resembles
from generation._common.inflection import adverb_of, inflect
from generation._common.morphology import word_form
from generation._common.words import FUNCTION_WORDS, NEGATIVES, PREPOSITIONS, PRONOUNS
from generation.transition._vertex import NEGATION, NEVER, UNKNOWN, Lexeme, Vertex

NAME, NAME_TYPE, TYPE_NAME = NAMINGS = tuple(
    Lexeme("NN", text) for text in ("<name>", "<name> <type>", "<type> <name>")
)
ADJECTIVE = Lexeme("JJ", "<adjective>")
LITERAL_POS = {"number": "CD", "percentage": "CD", "ordinal": "JJ", "date": "NN", "string": "NN"}

_NEVER_DELETED = frozenset(
    "person include-91 instead-of-91 have-concession-91 have-condition-91 have-part-91 less-than more-than".split()
)
_PLACES = ("country", "continent", "world-region")
_MOST_LEXEMES = 4
_LEAST_DELETIONS = 10
_SIMPLE_TAGS = {
    **dict.fromkeys(("NN", "NNS", "NNP", "NNPS", "FW"), "NN"),
    **dict.fromkeys(("VB", "VBD", "VBP", "VBZ", "VBG", "VBN"), "VB"),
    **dict.fromkeys(("JJ", "JJR", "JJS"), "JJ"),
    **dict.fromkeys(("RB", "RBR", "RBS", "RP"), "RB"),
    **dict.fromkeys(("WP", "WP$", "WDT", "WRB"), "WH"),
    **dict.fromkeys(("DT", "PDT"), "DT"),
    **dict.fromkeys(("IN", "TO"), "IN"),
    **{tag: tag for tag in ("MD", "CC", "CD", "UH")},
}
_CLOSED = {
    NEGATION: "RB not, RB no, RB without, RB non -",
    NEVER: "RB never",
    ":polite +": "UH please",
    "and": "CC and",
    "or": "CC or",
    "amr-choice": "CC or",
    "slash": "CC /",
    **{pronoun: f"PRP {pronoun}" for pronoun in PRONOUNS},
}
_DEFAULTS = {
    "possible-01": "MD can, MD could, JJ able, JJ possible",
    "obligate-01": "MD must, VB have",
    "recommend-01": "MD should, VB recommend",
    "permit-01": "MD may, VB allow",
    "likely-01": "JJ likely",
    "have-part-91": "VB have",
    "instead-of-91": "IN instead of",
    "cause-01": "IN because, RB so, VB cause",
    "be-located-at-91": "IN in",
    UNKNOWN: "WH what",
}

_ASKED_ARGUMENTS = {
    **dict.fromkeys((("be-located-at-91", ":ARG2"), ("go-02", ":ARG4"), ("come-01", ":ARG4")), "where"),
    ("be-temporally-at-91", ":ARG2"): "when",
    ("cause-01", ":ARG0"): "why",
}

Table = dict[str, dict[str, int]]


def simplify(tag: str) -> str:
    """The part of speech of a Penn tag (section 4.3.2). Adverbs are kept apart from adjectives."""
    return _SIMPLE_TAGS.get(tag, "X")


def lexicon_key(vertex: Vertex) -> str:
    return f"named {vertex.concept}" if vertex.literal == "name" else vertex.concept


def merge_key(vertex: Vertex) -> str:
    assert vertex.parent is not None
    return f"{vertex.parent.concept} {vertex.role} {vertex.concept}"


@dataclass
class Tables:
    """Weighted counts of outcomes by key. ``corrections`` gives the lexemes that replace a concept's usual ones."""

    lexemes: Table = field(default_factory=dict)
    merges: Table = field(default_factory=dict)
    deletions: Table = field(default_factory=dict)
    parts_of_speech: Table = field(default_factory=dict)
    adjectives: Table = field(default_factory=dict)
    pronouns: Table = field(default_factory=dict)
    corrections: dict[str, str] = field(default_factory=dict)


@cache
def _demonyms() -> dict[str, str]:
    """The first word that stands for each name, unless that is an abbreviation."""
    firsts = {" ".join(name): word for word, name in reversed(demonyms().items())}
    return {name: word.title() for name, word in firsts.items() if len(word) > 3}


def commonest(counts: Mapping[str, int]) -> str:
    return max(counts, key=counts.__getitem__, default="")


class Lexicon:
    def __init__(self, tables: Tables, vocabulary: Container[str]) -> None:
        self.tables = tables
        self.vocabulary = vocabulary
        self._known: dict[str, dict[Lexeme, int]] = {}

    def lexemes(self, vertex: Vertex) -> dict[Lexeme, int]:
        """What a vertex may be realised as, commonest first. A default realisation has a count of 0."""
        if vertex.merged:
            return {vertex.merged: 1}
        if vertex.literal == "name":
            return self._namings(vertex)
        if vertex.literal:
            return {Lexeme(LITERAL_POS[vertex.literal], text): 1 for text in vertex.spellings}
        if vertex.concept == UNKNOWN and vertex.role in QUESTION_WORDS:
            return {Lexeme("WH", QUESTION_WORDS[vertex.role]): 1}
        if vertex.concept == UNKNOWN and vertex.role == ":quant":
            return {Lexeme("WH", "how many"): 1, Lexeme("WH", "how much"): 1}
        if vertex.concept == UNKNOWN and vertex.parent and (vertex.parent.concept, vertex.role) in _ASKED_ARGUMENTS:
            return {Lexeme("WH", _ASKED_ARGUMENTS[vertex.parent.concept, vertex.role]): 1}
        if vertex.concept.startswith("be-") and (place := vertex.child(":ARG2")) and place.concept == UNKNOWN:
            return {Lexeme("VB", "be"): 1}
        is_plain = not (vertex.is_frame or vertex.initial or is_wordless(vertex.concept) or vertex.concept in _CLOSED)
        if is_plain and vertex.child(":ARG0") and vertex.concept not in self.tables.corrections:
            return self.of_concept(f"{vertex.concept}-01")  # a frame that was written without its sense
        return self.of_concept(vertex.concept)

    def of_concept(self, concept: str) -> dict[Lexeme, int]:
        if concept in self._known:
            return self._known[concept]
        found = self._gather(concept)
        if concept in self.tables.lexemes:  # users' own concepts must not fill the memory
            self._known[concept] = found
        return found

    def merger(self, vertex: Vertex) -> Lexeme | None:
        """The one label that merging a vertex with its parent may give: the table L_M, or else a default."""
        parent = vertex.parent
        if parent is None or parent.literal or parent.merged or vertex.is_negated or vertex.swaps:
            return None
        key = merge_key(vertex)
        if label := self.tables.corrections.get(key):
            return Lexeme.decode(label)
        if not self.tables.corrections.keys().isdisjoint((vertex.concept, parent.concept)):
            return None
        if label := commonest(self.tables.merges.get(key, {})):
            return Lexeme.decode(label)
        if vertex.concept in ("more", "most") and vertex.role.endswith((":degree", "degree-91:ARG3")):
            adjective = next(iter(self.lexemes(parent)))
            word = word_form(adjective.text, "JJR" if vertex.concept == "more" else "JJS", self.vocabulary)
            if adjective.pos in ("JJ", "RB") and len(adjective.text) <= 6 and word in self.vocabulary:
                return Lexeme(adjective.pos, word)
        elif (parent.concept, vertex.role) == ("person", ":ARG0-of"):
            for word in inflect(strip_sense(vertex.concept), "JJR"):
                if word in self.vocabulary and f"{word}s" in self.vocabulary:
                    return Lexeme("NN", word)
        elif parent.concept == "thing" and vertex.gap in (":ARG1", ":ARG2") and vertex.is_frame:
            return next((noun for noun in self.lexemes(vertex) if noun.pos == "NN" and noun.text[-3:] != "ing"), None)
        return None

    def may_delete(self, concept: str) -> bool:
        if any(concept in table for table in (self.tables.corrections, _CLOSED, _DEFAULTS, _NEVER_DELETED)):
            return False
        counts = self.tables.deletions.get(concept, {})
        return is_wordless(concept) or counts.get("deleted", 0) >= max(_LEAST_DELETIONS, 3 * counts.get("kept", 0))

    def pronoun(self, original: Vertex) -> str:
        """The pronoun for a singular noun or a name."""
        seen = self.tables.pronouns.get(pronoun_key(original), {})
        return commonest(seen) or ("they" if original.concept == "person" or original.initial == "person" else "it")

    def adjective(self, named: Vertex) -> str:
        seen = commonest(self.tables.adjectives.get(named.spellings[0], {}))
        return seen or (_demonyms().get(named.spellings[0], "") if named.concept in _PLACES else "")

    def _namings(self, vertex: Vertex) -> dict[Lexeme, int]:
        counts = self.tables.lexemes.get(lexicon_key(vertex), {})
        says_type = vertex.concept.split("-")[-1] in vertex.spellings[0].lower().split() or vertex.concept == "name"
        namings = (
            [NAME]
            if says_type
            else [naming for naming in NAMINGS if vertex.child(":mod") or counts.get(naming.encode(), 0) > 1]
        )
        found = {naming: counts.get(naming.encode(), 1) for naming in (NAME, *namings)}
        return found | ({ADJECTIVE: 1} if self.adjective(vertex) and not vertex.children else {})

    def _gather(self, concept: str) -> dict[Lexeme, int]:
        correction = self.tables.corrections.get(concept)
        if concept in _CLOSED and not correction:
            return {Lexeme.decode(text): 1 for text in _CLOSED[concept].split(", ")}
        found = self._trusted(concept)
        is_frame = strip_sense(concept) != concept
        if not is_frame:
            found = self._with_own_word(concept, found)
        if is_frame or not found:
            for lexeme in self._defaults(concept):
                if concept in _DEFAULTS or all(seen.pos != lexeme.pos for seen in found):
                    found.setdefault(lexeme, 0)
        elif (usual := next(iter(found))).pos == "JJ" and all(lexeme.pos != "RB" for lexeme in found):
            found |= dict.fromkeys(self._adverbs(usual.text), 0)
        if correction:
            corrected = Lexeme.decode(correction)
            keeps_others = is_frame and resembles(concept, corrected.text)
            others = {lexeme: count for lexeme, count in found.items() if keeps_others and lexeme.pos != corrected.pos}
            return {corrected: 1, **others}
        return found

    def _with_own_word(self, concept: str, found: dict[Lexeme, int]) -> dict[Lexeme, int]:
        """A plain concept is no verb, whatever the tagger thought, and its own word outranks those derived from it."""
        found = {lexeme: count for lexeme, count in found.items() if lexeme.pos != "VB"}
        own = self._defaults(concept)[0]
        has_only_kin = bool(found) and all(
            other.text.lower() != own.text and resembles(concept, other.text) for other in found
        )
        if has_only_kin and own.text in self.vocabulary:
            return {
                own: sum(found.values()),
                **{other: count for other, count in found.items() if other.pos != own.pos},
            }
        return found

    def _trusted(self, concept: str) -> dict[Lexeme, int]:
        counts = {Lexeme.decode(text): count for text, count in self.tables.lexemes.get(concept, {}).items()}
        total, is_frame = sum(counts.values()), strip_sense(concept) != concept
        alike = {lexeme for lexeme in counts if resembles(concept, lexeme.text)}
        is_keyword = concept in GLOSSES or concept in _DEFAULTS or is_wordless(concept)
        found: dict[Lexeme, int] = {}
        for lexeme in sorted(counts, key=lambda lexeme: -counts[lexeme]):
            words, count = lexeme.text.lower().split(), counts[lexeme]
            if lexeme in alike:
                is_other = lexeme.text.lower() != strip_sense(concept).replace("-", " ")
                is_typo = is_other and count < 3 and any(word not in self.vocabulary for word in words)
                least = total + 1 if is_typo else total * (0.01 if is_frame else 0.15 if is_other else 0.08)
            elif not NEGATIVES.isdisjoint(words) or read_number(words) or (concept == UNKNOWN and lexeme.pos != "WH"):
                continue
            elif is_keyword:
                least = max(3, total * 0.03)
            else:
                least = max(6 if alike else 3, total * (0.15 if FUNCTION_WORDS.issuperset(words) else 0.08))
            if count >= least and sum(other.pos == lexeme.pos for other in found) < _MOST_LEXEMES:
                found[lexeme] = count
        return found

    def _defaults(self, concept: str) -> list[Lexeme]:
        if concept in _DEFAULTS:
            return [Lexeme.decode(text) for text in _DEFAULTS[concept].split(", ")]
        if concept in GLOSSES:
            return [Lexeme(simplify(GLOSSES[concept][1]), GLOSSES[concept][0])]
        if concept.endswith("-91") and concept.startswith(("have-", "be-")):
            return [Lexeme("VB", "be")]
        stem = strip_sense(concept)
        words = stem.removesuffix("-entity").removesuffix("-quantity").replace("-", " ").split()
        if not words or any(letter.isdigit() for letter in stem):
            words = [stem]
        text = " ".join(words)
        seen = self.tables.parts_of_speech.get(words[0 if stem != concept else -1], {})
        if len(words) > 1 and words[0] in PREPOSITIONS:
            classes = ["RB"]
        elif stem == concept:
            usual = commonest(seen)
            classes = [usual if usual not in ("", "VB", "MD") else "NN"]
        else:
            classes = [pos for pos in ("NN", "JJ") if len(words) == 1 and seen.get(pos, 0) > sum(seen.values()) / 8]
            is_verb = words[0] not in self.vocabulary or word_form(words[0], "VBG", self.vocabulary) in self.vocabulary
            classes = ["VB", *classes] if is_verb or "VB" in seen else classes or ["JJ" if len(words) == 1 else "VB"]
        return [*(Lexeme(pos, text) for pos in classes), *(self._adverbs(text) if "JJ" in classes else ())]

    def _adverbs(self, adjective: str) -> list[Lexeme]:
        has_adverb = adjective not in ("hard", "late", "near") and adverb_of(adjective) in self.vocabulary
        return [Lexeme("RB", adverb_of(adjective))] if has_adverb else []


def pronoun_key(original: Vertex) -> str:
    is_person = original.literal == "name" and original.concept == "person"
    return f"named {original.spellings[0].split()[0]}" if is_person else original.concept
