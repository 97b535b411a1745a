"""A trained model: its files, and the way from a graph to its n-best list."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import asdict, replace
from pathlib import Path

from amrcore.engine import Candidate
from amrcore.errors import AmrError
from amrcore.graph import Graph
from amrcore.model_folder import read_json, write_json
from generation.coverage import CONCEPT, NEGATION, coverage
from generation.explanation import ExplainedCandidate
from generation.neural._linearising import Source, linearise
from generation.neural._runtime import Runtime, WeightFiles
from generation.neural._search import Phrase, search
from generation.neural._sentences import has_full_stop, tenses_of
from generation.neural._settings import Dimensions, Settings
from generation.neural._splitting import split
from generation.neural._vocabulary import UNKNOWN, Vocabulary
from generation.neural._wording import says
from generation.tense import retense

_WEIGHT_FILES = ("encoder.onnx", "decoder.onnx", "tables.npz")
_DIMENSIONS_FILE, _VOCABULARY_FILE = "dimensions.json", "vocabulary.json.gz"
_SPARE_LENGTH = 20
_WIDENINGS = (3, 8)


class Model:
    def __init__(self, size: Dimensions, vocabulary: Vocabulary, files: WeightFiles) -> None:
        self.size = size
        self.vocabulary = vocabulary
        self.files = files
        self._runtime = Runtime(files, size)

    @classmethod
    def read(cls, folder: Path) -> Model:
        return cls(
            Dimensions(**read_json(folder / _DIMENSIONS_FILE)),
            Vocabulary(**read_json(folder / _VOCABULARY_FILE)),
            WeightFiles._make((folder / name).read_bytes() for name in _WEIGHT_FILES),
        )

    def write(self, folder: Path) -> None:
        write_json(folder / _DIMENSIONS_FILE, asdict(self.size))
        write_json(folder / _VOCABULARY_FILE, self.vocabulary.to_json())
        for name, content in zip(_WEIGHT_FILES, self.files, strict=True):
            (folder / name).write_bytes(content)

    def generate(self, graph: Graph, settings: Settings, tense: str | None = None) -> list[Candidate]:
        """Different candidates, the likeliest first. Choosing the most faithful is left to the shared reranker."""
        parts = split(graph)
        lists = [self._candidates(part, settings, tense) for part in parts]
        found = lists[0] if len(parts) == 1 else _combined(parts, lists, settings.beam)
        wordings = self._wordings(graph)
        return [_with_synonyms_marked(candidate, wordings) for candidate in found] if wordings else found

    def _wordings(self, graph: Graph) -> dict[str, str]:
        return {node.id: words for node in graph.nodes if (words := self.vocabulary.wordings.get(node.label))}

    def _candidates(self, graph: Graph, settings: Settings, tense: str | None) -> list[Candidate]:
        source = linearise(graph, self.vocabulary, tense=tense, full_stop=settings.full_stops)
        found = latest = self._search(source, settings, ())
        phrases: list[Phrase] = []
        # A search that is made to say one thing may drop another, which the next must then say too.
        while lacking := [phrase for phrase in self._lacking(graph, source, latest) if phrase not in phrases]:
            phrases += lacking
            latest = self._search(source, settings, phrases)
            found = found + latest
        # A negation cannot be forced, but a wider search often finds its place.
        for widening in _WIDENINGS:
            if not all(coverage(graph, candidate.text).faults for candidate in found):
                break
            wider = self._search(source, replace(settings, beam=widening * settings.beam), phrases)
            found += sorted(wider, key=lambda each: coverage(graph, each.text).faults)[: settings.beam]
        if not found:
            raise AmrError("The neural generator found no words for this graph")
        found = self._as_worded(graph, found)
        return _different([_in_tense(candidate, tense) for candidate in found] if tense else found)

    def _as_worded(self, graph: Graph, found: list[Candidate]) -> list[Candidate]:
        """Only the candidates that have a person's words, unless those lose more than the others."""
        wordings = self._wordings(graph).values()
        if not wordings:
            return found
        obedient = [each for each in found if all(says(each.text, words) for words in wordings)]
        faults = {each.text: coverage(graph, each.text).faults for each in found}
        return obedient if min(faults.values()) in (faults[each.text] for each in obedient) else found

    def _search(self, source: Source, settings: Settings, phrases: Sequence[Phrase]) -> list[Candidate]:
        longest = 3 * len(source.ids) // 2 + _SPARE_LENGTH + sum(map(len, phrases))
        found = search(
            self._runtime.read(source, longest, self.vocabulary.first_placeholder + len(source.copied)),
            beam=settings.beam,
            longest=longest,
            length_power=settings.length_power,
            phrases=phrases,
            joining=self.vocabulary.joining,
        )
        texts = ((self.vocabulary.decode(symbols, source.copied), score) for score, symbols in found)
        return [Candidate(text, round(score, 3)) for text, score in texts if text]

    def _lacking(self, graph: Graph, source: Source, candidates: Sequence[Candidate]) -> list[Phrase]:
        """The names, numbers, dates and unseen concepts that even the fullest candidate lacks.

        A negation is not forced: a "not" in the wrong place would only hide the warning that it is missing.
        """
        speakable = range(UNKNOWN + 1, self.vocabulary.first_placeholder + len(source.copied))
        lacks = []
        for candidate in candidates:
            spellings = [
                source.spellings.get(node)
                for fact in coverage(graph, candidate.text).missing
                if fact.kind != NEGATION and (fact.kind != CONCEPT or fact.text not in self.vocabulary.concepts)
                for node in fact.nodes
                if fact.kind == CONCEPT or graph[node].label != "date-entity"
            ]
            phrases = [each for each in dict.fromkeys(spellings) if each and all(n in speakable for n in each)]
            if not phrases:
                return []
            lacks.append(phrases)
        return min(lacks, key=len, default=[])


def _with_synonyms_marked(candidate: Candidate, wordings: Mapping[str, str]) -> Candidate:
    reworded = tuple(node for node, words in wordings.items() if says(candidate.text, words))
    return ExplainedCandidate(candidate.text, candidate.score, reworded=reworded)


def _in_tense(candidate: Candidate, tense: str) -> Candidate:
    """The control only makes a tense likely, so a sentence that disobeys is rewritten."""
    return (
        candidate
        if tenses_of(candidate.text) <= {tense}
        else Candidate(retense(candidate.text, tense), candidate.score)
    )


def _different(candidates: Sequence[Candidate]) -> list[Candidate]:
    best: dict[str, Candidate] = {}
    for candidate in sorted(candidates, key=lambda candidate: -candidate.score):
        best.setdefault(candidate.text, candidate)
    return list(best.values())


def _combined(parts: Sequence[Graph], lists: Sequence[list[Candidate]], count: int) -> list[Candidate]:
    """Whole texts: the parts' most faithful sentences together, then their second most faithful, and so on."""

    def losses(part: Graph, candidate: Candidate) -> tuple[int, int]:
        said = coverage(part, candidate.text)
        return said.faults, len(said.missing)

    ranked = [sorted(own, key=lambda each: losses(part, each)) for part, own in zip(parts, lists, strict=True)]
    texts = []
    for rank in range(count):
        chosen = [own[min(rank, len(own) - 1)] for own in ranked]
        text = " ".join(each.text if has_full_stop(each.text) else f"{each.text}." for each in chosen)
        texts.append(Candidate(text, round(sum(each.score for each in chosen) / len(chosen), 3)))
    return _different(texts)
