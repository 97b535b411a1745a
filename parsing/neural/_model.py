"""A trained model: its files, and the two stages that run on them."""

from __future__ import annotations

import json
from collections.abc import Collection, Mapping, Sequence
from dataclasses import asdict, replace
from pathlib import Path
from typing import Any

from amrcore.abilities.memory import Recalled
from amrcore.calibration import Calibration
from amrcore.model_folder import read_json, write_json
from amrcore.record import Record
from amrcore.sentence import Sentence
from parsing._common.graphs import Item, empty_parse, write_with_ids
from parsing._common.words import check_length, is_wordless
from parsing.neural._candidates import Floats
from parsing.neural._concepts import ConceptIdentifier
from parsing.neural._inputs import SubwordReader
from parsing.neural._lexicon import Lexicon
from parsing.neural._memory.lessons import Lesson
from parsing.neural._memory.readings import (
    Exemplar,
    Exemplars,
    with_recollections,
)
from parsing.neural._memory.recall import Memory
from parsing.neural._memory.roles import RoleMemory
from parsing.neural._memory.storage import exemplars_from_json, exemplars_to_json
from parsing.neural._pieces import Piece
from parsing.neural._relations import RelationIdentifier
from parsing.neural._rules.dates import join_dates
from parsing.neural._rules.inventory import is_unlisted_frame
from parsing.neural._rules.measures import with_measures
from parsing.neural._rules.negations import settle_negations
from parsing.neural._runtime import FILE_NAMES, Runtime, WeightFiles
from parsing.neural._settings import Dimensions
from parsing.neural._wiki import WikiTitles

_SHIPPED = Path(__file__).with_name("model")
_CALIBRATION_FILE = "calibration.json"
_EXEMPLARS_FILE = "exemplars.json.gz"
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
        exemplars: Exemplars | None = None,
    ) -> None:
        self.size = size
        self._files = files
        self.lexicon = lexicon
        self.reader = reader
        self.wiki = wiki
        self.calibration = calibration
        self.memory = Memory(lambda: self.files.encoder, size.word_layers, reader, lexicon, exemplars or {})
        self._runtime = Runtime(files)
        # A sentence that is assessed is often parsed next.
        self._latest: tuple[Sequence[str], Floats] | None = None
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
        size = Dimensions(**read_json(folder / "dimensions.json"))
        return cls(
            size,
            folder if folder == _SHIPPED else WeightFiles.read(folder),
            Lexicon.from_json(read_json(folder / "lexicon.json.gz")),
            SubwordReader(json.dumps(read_json(folder / "tokenizer.json.gz"))),
            WikiTitles({name: dict(titles) for name, titles in _read_optional(folder / _WIKI_FILE, {}).items()}),
            stored and Calibration.from_json(stored),
            exemplars_from_json(_read_optional(folder / _EXEMPLARS_FILE, []), size.word),
        )

    def write(self, folder: Path) -> None:
        """Write the files that `read` reads."""
        write_json(folder / "dimensions.json", asdict(self.size))
        for name, content in zip(FILE_NAMES, self.files, strict=True):
            (folder / name).write_bytes(content)
        write_json(folder / "lexicon.json.gz", self.lexicon.to_json())
        write_json(folder / "tokenizer.json.gz", json.loads(self.reader.definition))
        write_json(folder / _WIKI_FILE, self.wiki.by_name)
        # Written even when empty, or the file of a model that this one replaces would stay.
        write_json(folder / _EXEMPLARS_FILE, exemplars_to_json(self.memory.exemplars))
        write_json(folder / _CALIBRATION_FILE, self.calibration and self.calibration.to_json())

    def encode(self, sentence: Sentence) -> Floats:
        """A vector for the sentence, then one for each word."""
        check_length(sentence)
        latest = self._latest
        if latest is None or latest[0] != sentence.words:
            latest = self._latest = sentence.words, self._runtime.encode(self.reader.read(sentence.words))
        return latest[1]

    def parse(self, sentence: Sentence) -> Record:
        """Parse with no lessons."""
        return self.recall(sentence, {}).record

    def recall(self, sentence: Sentence, lessons: Mapping[str, Lesson]) -> Recalled:
        """Identify the concepts, then the relations. The lessons have their say on each."""
        if is_wordless(sentence):
            return Recalled(empty_parse(sentence))
        words = self.encode(sentence)
        mentions, settled = with_measures(sentence.words, self.concepts.identify(sentence, words), self.lexicon)
        exemplars: dict[int, Exemplar] = {}
        if recollections := self.memory.recollect(sentence.words, mentions, lessons):
            changed = with_recollections(sentence.words, mentions, settled, recollections)
            mentions, settled, exemplars = changed if changed[0] else (mentions, settled, {})
        if all(mention.piece.constant for mention in mentions):
            # PENMAN cannot write a constant without a concept above it.
            mentions.append(replace(mentions[-1], piece=Piece("thing"), probability=0.0))
        roles = RoleMemory(self.memory.context(sentence.words), mentions, lessons) if lessons else None
        top, relations = self.relations.identify(
            sentence, mentions, words, settled, constrained=True, revise=roles.revise if roles else list
        )
        mentions, relations = settle_negations(sentence.words, mentions, [*settled, *relations])
        mentions, relations = join_dates(mentions, relations, top)
        items = [
            Item(m.piece.label, m.piece.constant, m.start, m.end, m.probability, m.piece.attributes) for m in mentions
        ]
        record, ids = write_with_ids(sentence, items, top, relations)
        record = self.calibration.apply(record) if self.calibration else record
        taught = {ids[n]: exemplar.source for n, exemplar in exemplars.items() if n in ids}
        nodes = {node_id: source for node_id, source in taught.items() if source is not None}
        return Recalled(self._with_doubts(record, taught), nodes, roles.marks(record.graph, ids) if roles else {})

    def _with_doubts(self, record: Record, taught: Collection[str]) -> Record:
        """Mark the frames that were made up for unknown verbs, however sure the network is."""
        labels = {node.id: node.label for node in record.graph.nodes if not node.constant and node.id not in taught}
        guessed = [
            n for n, label in labels.items() if is_unlisted_frame(label) and label not in self.lexicon.taught_labels
        ]
        if not guessed or record.confidence is None:
            return record
        nodes = {**record.confidence.nodes, **{n: min(record.confidence.nodes[n], _GUESSED_FRAME) for n in guessed}}
        return replace(record, confidence=replace(record.confidence, nodes=nodes))


def _read_optional(path: Path, default: Any = None) -> Any:
    return read_json(path) if path.exists() else default
