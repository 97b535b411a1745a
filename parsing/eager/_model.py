"""A trained eager parser: its tables and classifiers, their files, and a parse from end to end."""

from __future__ import annotations

from dataclasses import dataclass
from pathlib import Path

import numpy as np

from amrcore.calibration import Calibration
from amrcore.model_folder import read_json, write_json
from amrcore.record import Record
from amrcore.sentence import Sentence
from parsing._common.fragments import Fragment
from parsing._common.graphs import empty_parse
from parsing._common.words import check_length, is_wordless
from parsing.eager._classifier import Classifier, kinds_of
from parsing.eager._completion import Derivation, attach_strays, write_parse
from parsing.eager._concepts import Choice, ConceptTable
from parsing.eager._decoder import Decoder
from parsing.eager._features import TEMPLATES
from parsing.eager._network import Network
from parsing.eager._tokens import Token, collapse, read_sentence

_CONCEPTS, _CLASSIFIERS = "concepts.json.gz", "classifiers.json.gz"
_MEMORY = "memory"


@dataclass
class Model:
    """``phrases`` says which words are one token. ``papers_only`` leaves out our own features."""

    phrases: dict[str, bool]
    table: ConceptTable
    classifiers: dict[str, Classifier]
    papers_only: bool
    calibration: Calibration | None = None

    def derive(self, sentence: Sentence) -> Derivation | None:
        """Run the transition system. None for a sentence that has no word."""
        check_length(sentence)
        if is_wordless(sentence):
            return None
        tokens = collapse(read_sentence(sentence), self.phrases)
        choices = self._concepts(tokens)
        decoder = Decoder(tokens, choices, self.classifiers, self.table.lists.arguments)
        moves = decoder.moves()
        return Derivation(
            sentence, tokens, choices, moves, attach_strays(decoder.configuration, tokens, decoder.labelled)
        )

    def record(self, derivation: Derivation) -> Record:
        """The graph that a derivation makes, with its alignments and confidences."""
        record = write_parse(derivation, self.table.lists.arguments)
        return self.calibration.apply(record) if self.calibration else record

    def parse(self, sentence: Sentence) -> Record:
        """Parse a sentence."""
        derivation = self.derive(sentence)
        return self.record(derivation) if derivation else empty_parse(sentence)

    def _concepts(self, tokens: list[Token]) -> list[Choice]:
        """Each token's fragment. A sentence of function words gets one for its least doubtful."""
        choices = [self.table.choose(tokens, index) for index in range(len(tokens))]
        if not any(choice.fragment for choice in choices):
            words = [index for index, token in enumerate(tokens) if any(map(str.isalnum, token.text))]
            index = min(words, key=lambda index: choices[index].probability, default=0)
            guess = self.table.best_guess(tokens[index]) or Fragment.concept("amr-unintelligible")
            choices[index] = Choice(guess, 1 - choices[index].probability)
        return choices

    def write(self, folder: Path) -> None:
        """Write the files. Weights are kept at half precision, to which training has rounded them."""
        write_json(folder / _CONCEPTS, {"phrases": self.phrases, **self.table.to_json()})
        described = {}
        for name, classifier in self.classifiers.items():
            vocabularies = {kind: list(ids) for kind, ids in classifier.vocabularies.items()}
            described[name] = {"classes": classifier.classes, "vocabularies": vocabularies}
            weights = {key: weight.astype(np.float16) for key, weight in classifier.network.weights.items()}
            # By columns, the memory packs smaller.
            arrays = {**weights, _MEMORY: np.ascontiguousarray(classifier.memory.T)}
            np.savez_compressed(folder / f"{name}.npz", allow_pickle=False, **arrays)
        calibration = self.calibration.to_json() if self.calibration else None
        write_json(folder / _CLASSIFIERS, {"papers_only": self.papers_only, "calibration": calibration, **described})

    @classmethod
    def read(cls, folder: Path) -> Model:
        """Read the files."""
        concepts, described = read_json(folder / _CONCEPTS), read_json(folder / _CLASSIFIERS)
        classifiers = {}
        for name in TEMPLATES:
            kinds = kinds_of(name, papers_only=described["papers_only"])
            vocabularies = {
                kind: {value: number for number, value in enumerate(values, 1)}
                for kind, values in described[name]["vocabularies"].items()
            }
            with np.load(folder / f"{name}.npz", allow_pickle=False) as arrays:
                network = Network(kinds, {key: arrays[key].astype(np.float32) for key in arrays if key != _MEMORY})
                classifiers[name] = Classifier(
                    kinds, vocabularies, described[name]["classes"], network, arrays[_MEMORY].T
                )
            classifiers[name].check()
        calibration = Calibration.from_json(described["calibration"]) if described["calibration"] else None
        table = ConceptTable.from_json(concepts)
        return cls(concepts["phrases"], table, classifiers, described["papers_only"], calibration)
