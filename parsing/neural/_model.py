"""A trained model: its files, and the two stages that run on them."""

from __future__ import annotations

import json
from dataclasses import asdict, replace
from pathlib import Path
from typing import Any

from amrcore.calibration import Calibration
from amrcore.model_folder import read_json, write_json
from amrcore.record import Record
from amrcore.sentence import Sentence
from parsing._common.graphs import Item, empty_parse, write_record
from parsing._common.words import check_length, is_wordless
from parsing.neural._candidates import Floats
from parsing.neural._concepts import ConceptIdentifier
from parsing.neural._dates import join_dates
from parsing.neural._inputs import SubwordReader
from parsing.neural._inventory import is_unlisted_frame
from parsing.neural._lexicon import Lexicon
from parsing.neural._measures import with_measures
from parsing.neural._negations import settle_negations
from parsing.neural._pieces import Piece
from parsing.neural._relations import RelationIdentifier
from parsing.neural._runtime import FILE_NAMES, Runtime, WeightFiles
from parsing.neural._settings import Dimensions
from parsing.neural._wiki import WikiTitles

_SHIPPED = Path(__file__).with_name("model")
_CALIBRATION_FILE = "calibration.json"
_WIKI_FILE = "wiki.json"
_GUESSED_FRAME = 0.3


class Model:
    """All that parsing needs. With no ``calibration``, confidences are the network's own probabilities."""

    def __init__(
        self,
        size: Dimensions,
        files: WeightFiles | Path,
        lexicon: Lexicon,
        reader: SubwordReader,
        wiki: WikiTitles,
        calibration: Calibration | None = None,
    ) -> None:
        self.size = size
        self._files = files
        self.lexicon = lexicon
        self.reader = reader
        self.wiki = wiki
        self.calibration = calibration
        self._runtime = Runtime(files)
        self.concepts = ConceptIdentifier(self._runtime, lexicon)
        self.relations = RelationIdentifier(self._runtime, lexicon, self.concepts.embed)

    @property
    def files(self) -> WeightFiles:
        """The weights, to save or to train onward."""
        return WeightFiles.read(self._files) if isinstance(self._files, Path) else self._files

    @classmethod
    def read(cls, folder: Path) -> Model:
        """Read a model folder. Any but the shipped one may go, so a copy of its weight files is kept in memory."""
        stored = _read_optional(folder / _CALIBRATION_FILE)
        return cls(
            Dimensions(**read_json(folder / "dimensions.json")),
            folder if folder == _SHIPPED else WeightFiles.read(folder),
            Lexicon.from_json(read_json(folder / "lexicon.json.gz")),
            SubwordReader(json.dumps(read_json(folder / "tokenizer.json.gz"))),
            WikiTitles({name: dict(titles) for name, titles in _read_optional(folder / _WIKI_FILE, {}).items()}),
            stored and Calibration.from_json(stored),
        )

    def write(self, folder: Path) -> None:
        """Write the files that `read` reads."""
        write_json(folder / "dimensions.json", asdict(self.size))
        for name, content in zip(FILE_NAMES, self.files, strict=True):
            (folder / name).write_bytes(content)
        write_json(folder / "lexicon.json.gz", self.lexicon.to_json())
        write_json(folder / "tokenizer.json.gz", json.loads(self.reader.definition))
        write_json(folder / _WIKI_FILE, self.wiki.by_name)
        # Written even when null, or the file of a model that this one replaces would stay.
        write_json(folder / _CALIBRATION_FILE, self.calibration and self.calibration.to_json())

    def encode(self, sentence: Sentence) -> Floats:
        """A vector for the sentence, then one for each word."""
        check_length(sentence)
        return self._runtime.encode(self.reader.read(sentence.words))

    def parse(self, sentence: Sentence) -> Record:
        """Identify the concepts, then the relations."""
        if is_wordless(sentence):
            return empty_parse(sentence)
        words = self.encode(sentence)
        mentions, unit_edges = with_measures(sentence.words, self.concepts.identify(sentence, words), self.lexicon)
        if all(mention.piece.constant for mention in mentions):
            # PENMAN cannot write a constant without a concept above it.
            mentions.append(replace(mentions[-1], piece=Piece("thing"), probability=0.0))
        top, relations = self.relations.identify(sentence, mentions, words, unit_edges, constrained=True)
        mentions, relations = settle_negations(sentence.words, mentions, [*unit_edges, *relations])
        mentions, relations = join_dates(mentions, relations, top)
        items = [
            Item(m.piece.label, m.piece.constant, m.start, m.end, m.probability, m.piece.attributes) for m in mentions
        ]
        record = write_record(sentence, items, top, relations)
        return self._with_doubts(self.calibration.apply(record) if self.calibration else record)

    def _with_doubts(self, record: Record) -> Record:
        """Mark the frames that were made up for unknown verbs, however sure the network is."""
        labels = {node.id: node.label for node in record.graph.nodes if not node.constant}
        guessed = [
            n for n, label in labels.items() if is_unlisted_frame(label) and label not in self.lexicon.taught_labels
        ]
        if not guessed or record.confidence is None:
            return record
        nodes = {**record.confidence.nodes, **{n: min(record.confidence.nodes[n], _GUESSED_FRAME) for n in guessed}}
        return replace(record, confidence=replace(record.confidence, nodes=nodes))


def _read_optional(path: Path, default: Any = None) -> Any:
    return read_json(path) if path.exists() else default
