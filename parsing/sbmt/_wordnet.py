"""Hierarchical semantic categories from WordNet's database files (Pust et al. 2015, section 6.2 and figure 8)."""

from __future__ import annotations

import os
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from functools import cache
from pathlib import Path

from amrcore.errors import TrainingError

_DEBIAN_FOLDER = "/usr/share/wordnet"
_SMOOTHING = 0.1
_PARTS = {"noun": "1", "verb": "2", "adj": "3", "adv": "4"}

# A noun with no number stands for its first sense.
_SALIENT_NOUNS = """
    person worker skilled_worker leader relative professional animal plant.2 body_part food food.2 substance chemical
    protein cell.2 drug artifact structure building room vehicle device instrumentality.3 clothing furniture container
    weapon creation.2 location region geological_formation body_of_water celestial_body natural_object organization
    social_group group time_period time_unit unit_of_measurement number.2 measure.2 possession.2 money communication.2
    document message.2 language music cognition idea science feeling attribute.2 property.2 quality color shape.2
    state.2 condition disease relation event act.2 activity game sport crime process.6 phenomenon
""".split()
# Verbs have hundreds of roots and adjectives none, so their lexicographer's file stands above them.
_VERB_FILES = "body change cognition communication competition consumption contact creation emotion motion perception"
_VERB_FILES += " possession social stative weather"
_SALIENT_FILES = {
    "00": "adjective",
    "01": "pertainym",
    "02": "adverb",
    "44": "adjective",
    **{str(number): f"verb.{name}" for number, name in enumerate(_VERB_FILES.split(), 29)},
}

_Synset = tuple[str, str]


def find_wordnet() -> Path | None:
    """The folder that WordNet's own variable ``WNSEARCHDIR`` names, or else Debian's."""
    folder = Path(os.environ.get("WNSEARCHDIR") or _DEBIAN_FOLDER)
    return folder if (folder / "data.noun").is_file() else None


class WordNet:
    def __init__(self, folder: Path) -> None:
        self._senses: dict[tuple[str, str], list[str]] = {}
        self._hypernyms: dict[_Synset, list[_Synset]] = {}
        self._salient: dict[_Synset, str] = {}
        self._examples: dict[tuple[str, str, int], int] = {}
        self._above = cache(self._categories_above)
        try:
            self._read(folder)
        except (OSError, ValueError, IndexError) as error:
            raise TrainingError(f"WordNet in {folder} cannot be read: {error}") from error
        for name in _SALIENT_NOUNS:
            lemma, _, sense = name.partition(".")
            for offset in self._senses.get((lemma, "noun"), [])[int(sense or 1) - 1 :][:1]:
                self._salient["noun", offset] = lemma

    def _read(self, folder: Path) -> None:
        for part in _PARTS:
            for line in _lines(folder / f"index.{part}"):
                fields = line.split()
                self._senses[fields[0], part] = fields[-int(fields[2]) :]
            for line in _lines(folder / f"data.{part}"):
                fields = line.partition("|")[0].split()
                synset = part, fields[0]
                self._hypernyms[synset] = [(part, fields[n + 1]) for n, f in enumerate(fields) if f in ("@", "@i")]
                if fields[1] in _SALIENT_FILES:
                    self._salient[synset], self._hypernyms[synset] = _SALIENT_FILES[fields[1]], []
        parts = {"5": "adj", **{digit: part for part, digit in _PARTS.items()}}
        for line in _lines(folder / "cntlist.rev"):
            key, sense, examples = line.split()
            lemma, _, rest = key.partition("%")
            self._examples[lemma, parts[rest[0]], int(sense)] = int(examples)

    def lemmas(self) -> list[str]:
        """Single words, and verbs with their particles, spelt as concepts are."""
        wanted = (lemma for lemma, part in self._senses if lemma.isalpha() or (part == "verb" and "_" in lemma))
        return sorted({lemma.replace("_", "-") for lemma in wanted})

    def has_verb(self, lemma: str) -> bool:
        return (lemma.replace("-", "_"), "verb") in self._senses

    def propagated_counts(self, lemma: str, is_frame: bool) -> dict[str, float]:
        """The smoothed number of examples of the lemma's senses that reaches each salient category.

        A frame is matched with verbs, and any other concept with the rest; each takes the other kind if it has none.
        """
        lemma = lemma.replace("-", "_")
        counts: dict[str, float] = defaultdict(float)
        for parts in (["verb"], ["noun", "adj", "adv"])[:: 1 if is_frame else -1]:
            for part in parts:
                for sense, offset in enumerate(self._senses.get((lemma, part), ()), 1):
                    for category in self._above((part, offset)):
                        counts[category] += self._examples.get((lemma, part, sense), 0) + _SMOOTHING
            if counts:
                break
        return counts

    def prevalence(self, concepts: Iterable[tuple[str, bool]]) -> Counter[str]:
        """For how many concepts each category is proposed."""
        return Counter(category for concept in concepts for category in self.propagated_counts(*concept))

    def category(self, lemma: str, is_frame: bool, prevalence: Counter[str]) -> str | None:
        counts = self.propagated_counts(lemma, is_frame)
        return max(counts, key=lambda category: counts[category] / max(prevalence[category], 1), default=None)

    def _categories_above(self, synset: _Synset) -> tuple[str, ...]:
        """The nearest first, so that of two with equal scores the narrower wins."""
        own = [self._salient[synset]] if synset in self._salient else []
        above = (category for other in self._hypernyms.get(synset, ()) for category in self._above(other))
        return tuple(dict.fromkeys((*own, *above)))


def _lines(path: Path) -> Iterator[str]:
    """Without the licence, whose lines are indented."""
    return (line for line in path.read_text(encoding="latin-1").splitlines() if line[:1].strip())
