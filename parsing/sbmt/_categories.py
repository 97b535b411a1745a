"""Each symbol's semantic category (Pust et al. 2015, section 6.2): from AMR's own lists, or else from WordNet."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Mapping

from amrcore.graph import strip_sense
from amrcore.inventory import ENTITY_TYPES, SPECIAL_CONCEPTS
from parsing.sbmt._instances import PRONOUNS, is_concept, is_string
from parsing.sbmt._wordnet import WordNet

_FRAME_MARK = "-00"
_CURATED = {
    **dict.fromkeys("protein enzyme gene small-molecule protein-family protein-segment pathway".split(), "protein"),
    **dict.fromkeys("macro-molecular-complex amino-acid nucleic-acid dna-sequence".split(), "protein"),
    **{concept: "quantity" if concept.endswith("-quantity") else concept for concept in SPECIAL_CONCEPTS},
    **{concept: concept for concept in "thing possible-01 obligate-01 contrast-01 cause-01 recommend-01".split()},
    **dict.fromkeys(PRONOUNS.values(), "pronoun"),
    **dict.fromkeys(("and", "or"), "conjunction"),
    **dict.fromkeys("this that another other such same".split(), "determiner"),
    **dict.fromkeys("all any both each every few many much several some lot most".split(), "quantifier"),
    **dict.fromkeys("very so too quite more less".split(), "degree"),
    **dict.fromkeys("now then today yesterday tomorrow ever always already soon again still".split(), "when"),
    **dict.fromkeys("after before until since over under about near behind between around".split(), "preposition"),
    **dict.fromkeys("someone anyone everyone something anything everything nothing nobody one".split(), "indefinite"),
}


class Categories:
    """``table`` has WordNet's category for each lemma, and for ``lemma-00`` where its frames have another."""

    def __init__(self, table: Mapping[str, str]) -> None:
        self.table = table

    @classmethod
    def from_wordnet(cls, wordnet: WordNet, concepts: Iterable[str]) -> Categories:
        """Categorise the corpus's concepts, and every other that a word of WordNet could become."""
        seen = {(strip_sense(concept), strip_sense(concept) != concept) for concept in concepts}
        prevalence = wordnet.prevalence(seen)
        table = {}
        for lemma in sorted({*wordnet.lemmas(), *(lemma for lemma, _ in seen)}):
            if category := wordnet.category(lemma, False, prevalence):
                table[lemma] = category
            if wordnet.has_verb(lemma) and (category := wordnet.category(lemma, True, prevalence)):
                table[lemma + _FRAME_MARK] = category
        return cls(table)

    def __call__(self, symbol: str) -> str:
        if not is_concept(symbol):
            return ("number" if symbol[-1].isdigit() else "string") + " constant" if is_string(symbol) else symbol[0]
        if symbol in _CURATED:
            return _CURATED[symbol]
        lemma = strip_sense(symbol)
        if lemma == symbol:
            return self.table.get(lemma) or ("entity" if symbol in ENTITY_TYPES else "other")
        if symbol.endswith("-91"):
            return symbol
        if category := self.table.get(lemma + _FRAME_MARK):
            return category
        return "frame.adjective" if self.table.get(lemma) in ("adjective", "pertainym", "adverb") else "frame"

    def names(self) -> list[str]:
        """Every category that a concept or a string which training never saw can have."""
        own = ("number constant", "string constant", "entity", "other", "frame", "frame.adjective")
        return sorted({*self.table.values(), *_CURATED.values(), *own})

    def stored(self) -> dict[str, str]:
        members = defaultdict(list)
        for lemma, category in self.table.items():
            members[category].append(lemma)
        return {category: " ".join(lemmas) for category, lemmas in members.items()}

    @classmethod
    def restored(cls, stored: Mapping[str, str]) -> Categories:
        return cls({lemma: category for category, lemmas in stored.items() for lemma in lemmas.split()})
