"""A trained model: its files, and the way from a graph to its n-best list."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import asdict, replace
from functools import partial
from pathlib import Path

from amrcore.engine import Candidate, Generation
from amrcore.errors import AmrError
from amrcore.graph import Graph
from amrcore.model_folder import read_json, write_json
from generation._common.parts import DividedGeneration, by_rank, joined
from generation.coverage import CONCEPT, NEGATION, coverage
from generation.explanation import ExplainedCandidate
from generation.neural._linearising import Source, linearise
from generation.neural._runtime import Runtime, WeightFiles
from generation.neural._search import Phrase, search
from generation.neural._sentences import tenses_of
from generation.neural._settings import Dimensions, Settings
from generation.neural._splitting import split
from generation.neural._uses import is_like, use_in
from generation.neural._vocabulary import UNKNOWN, Vocabulary
from generation.neural._wording import as_worded, says
from generation.tense import retense

_WEIGHT_FILES = ("encoder.onnx", "decoder.onnx", "tables.npz")
_DIMENSIONS_FILE, _VOCABULARY_FILE = "dimensions.json", "vocabulary.json.gz"
_SPARE_LENGTH = 20
_WIDENINGS = (3, 8)
_BEAM_OF_A_PART = 3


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

    def generate(self, graph: Graph, settings: Settings, tense: str | None = None) -> Generation:
        """Different candidates, the likeliest first. Choosing the most faithful is left to the shared reranker."""
        if [node.label for node in graph.nodes] == ["amr-empty"]:  # for which the network would make something up
            return Generation((Candidate(".", 0.0),))
        parts = split(graph)
        if len(parts) == 1:
            return Generation(tuple(self._candidates(graph, settings, tense, _WIDENINGS)))
        narrow = replace(settings, beam=min(settings.beam, _BEAM_OF_A_PART))
        lists = [tuple(self._candidates(part, narrow, tense, _WIDENINGS[:1])) for part in parts]
        ranked = [sorted(own, key=partial(_losses, part)) for part, own in zip(parts, lists, strict=True)]
        texts = _different([joined(sentences) for sentences in by_rank(ranked, settings.beam)])
        return DividedGeneration(tuple(texts), tuple(zip(parts, lists, strict=True)))

    def _candidates(
        self, graph: Graph, settings: Settings, tense: str | None, widenings: Sequence[int]
    ) -> list[Candidate]:
        def found_with(synonyms: Mapping[str, str]) -> list[Candidate]:
            source = linearise(graph, self.vocabulary, tense=tense, full_stop=settings.full_stops, synonyms=synonyms)
            found = self._found(graph, source, settings, widenings, synonyms)
            return _different([_in_tense(candidate, tense) for candidate in found] if tense else found)

        plain = found_with({})
        if not plain:
            raise AmrError("The neural generator found no words for this graph")
        synonyms = self._synonyms(graph, plain[0].text)
        return (as_worded(graph, synonyms, found_with(synonyms), plain) if synonyms else []) or plain

    def _synonyms(self, graph: Graph, plain: str) -> dict[str, str]:
        """The taught words of the nodes that are used as they were in a correction."""
        uses = self.vocabulary.uses
        return {
            node: words
            for node, words in self.vocabulary.taught(graph).items()
            if is_like(use_in(graph, node, plain), uses.get(graph[node].label, ()), words, self._likeness)
        }

    def _likeness(self, first: str, second: str) -> float:
        """The cosine of two concepts' vectors."""
        one, other = (self._runtime.meaning(self.vocabulary.encode(f" {words}")) for words in (first, second))
        return float(one @ other)

    def _found(
        self, graph: Graph, source: Source, settings: Settings, widenings: Sequence[int], synonyms: Mapping[str, str]
    ) -> list[Candidate]:
        found = latest = self._search(source, settings, ())
        phrases: list[Phrase] = []
        # A search that is made to say one thing may drop another, which the next must then say too.
        while lacking := [each for each in self._lacking(graph, source, latest, synonyms) if each not in phrases]:
            phrases += lacking
            latest = self._search(source, settings, phrases)
            found = found + latest
        # A negation cannot be forced, but a wider search often finds its place.
        for widening in widenings:
            if not all(coverage(graph, candidate.text).faults for candidate in found):
                break
            wider = self._search(source, replace(settings, beam=widening * settings.beam), phrases)
            found += sorted(wider, key=lambda each: coverage(graph, each.text).faults)[: settings.beam]
        return found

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

    def _lacking(
        self, graph: Graph, source: Source, candidates: Sequence[Candidate], synonyms: Mapping[str, str]
    ) -> list[Phrase]:
        """The names, numbers, dates, unseen concepts and ends of taught phrases that even the fullest candidate lacks.

        A negation is not forced: a "not" in the wrong place would only hide the warning that it is missing.
        """
        speakable = range(UNKNOWN + 1, self.vocabulary.first_placeholder + len(source.copied))
        lacks = []
        for candidate in candidates:
            spellings = [
                source.spellings.get(node)
                for fact in coverage(graph, candidate.text, synonyms).missing
                if fact.kind != NEGATION and (fact.kind != CONCEPT or fact.text not in self.vocabulary.concepts)
                for node in fact.nodes
                if fact.kind == CONCEPT or graph[node].label != "date-entity"
            ]
            unsaid = (words for words in synonyms.values() if not says(candidate.text, words))
            spellings += [tuple(self.vocabulary.spelling(words.partition(" ")[2]) or ()) for words in unsaid]
            phrases = [each for each in dict.fromkeys(spellings) if each and all(n in speakable for n in each)]
            if not phrases:
                return []
            lacks.append(phrases)
        return min(lacks, key=len, default=[])


def _losses(graph: Graph, candidate: Candidate) -> tuple[int, int]:
    said = coverage(graph, candidate.text, candidate.reworded if isinstance(candidate, ExplainedCandidate) else ())
    return said.faults, len(said.missing)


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
