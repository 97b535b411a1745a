"""The one interface of every parser, generator and aligner: train, load, save, and run on a batch."""

from __future__ import annotations

import inspect
import logging
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from importlib.util import find_spec
from os import PathLike
from pathlib import Path
from typing import Any, ClassVar, Generic, Self, TypeVar

from amrcore.errors import AmrError, InputError, ModelError
from amrcore.graph import Graph
from amrcore.model_folder import ModelCard, replacing
from amrcore.record import Record
from amrcore.sentence import Sentence
from amrcore.word_graph import is_word_graph

_logger = logging.getLogger(__name__)

_Input = TypeVar("_Input")
_Output = TypeVar("_Output")

_TRAIN_EXTRA = ("torch", "onnx", "safetensors", "huggingface_hub")


def missing_train_packages() -> list[str]:
    """The packages of the ``train`` extra that are not installed. None is imported."""
    return [package for package in _TRAIN_EXTRA if not find_spec(package)]


@dataclass(frozen=True)
class Progress:
    """How far training has come: ``fraction`` of the whole, from 0 to 1, and the latest measures."""

    stage: str
    fraction: float
    measures: Mapping[str, float] = field(default_factory=dict)


@dataclass(frozen=True, kw_only=True)
class Training:
    """All that a training run is given.

    ``examples`` are trusted and ``silver`` are a program's graphs; ``dev`` is for choices and scores.
    Records may come with all, some or none of their alignments. ``text`` is plain running text, and
    ``open_data`` a folder of open corpora and word lists. ``sources`` names the data for the model's card.
    ``settings`` overrides the engine's own. A run that finds its checkpoint in ``checkpoints`` resumes.
    ``report`` is called every few seconds, and stops the run by raising `TrainingStopped`.
    """

    examples: Sequence[Record]
    silver: Sequence[Record] = ()
    dev: Sequence[Record] = ()
    text: Iterable[str] = ()
    open_data: Path | None = None
    sources: tuple[str, ...] = ()
    settings: Mapping[str, Any] = field(default_factory=dict)
    seed: int = 0
    checkpoints: Path | None = None
    report: Callable[[Progress], None] = lambda progress: None


@dataclass(frozen=True)
class Candidate:
    """One sentence of an n-best list. A higher score is better; scales differ between engines."""

    text: str
    score: float


@dataclass(frozen=True)
class Generation:
    """The English for a graph: distinct candidates, best first."""

    candidates: tuple[Candidate, ...]

    @property
    def text(self) -> str:
        """The best sentence."""
        return self.candidates[0].text


class Engine(ABC, Generic[_Input, _Output]):
    """A trained model that can run. The shipped model is the ``model`` folder beside the engine's module."""

    task: ClassVar[str]
    name: ClassVar[str]
    format_version: ClassVar[int]

    card: ModelCard

    @classmethod
    def load(cls, folder: str | PathLike[str] | None = None) -> Self:
        """Load a model folder, or the shipped model."""
        path = Path(inspect.getfile(cls)).parent / "model" if folder is None else Path(folder)
        card = ModelCard.read(path)
        if (card.task, card.engine) != (cls.task, cls.name):
            raise ModelError(f"{path} holds a {card.engine} model to {card.task}, not a {cls.name} one to {cls.task}")
        if card.format_version > cls.format_version:
            raise ModelError(f"{path} has model format {card.format_version}: upgrade amrweb to open it")
        try:
            return cls._read(path, card)
        except AmrError:
            raise
        except Exception as error:  # each file library has its own exceptions for a damaged file
            raise ModelError(f"The model in {path} is damaged or incomplete: {error}") from error

    def save(self, folder: str | PathLike[str]) -> None:
        """Write the model. A model already in the folder is replaced only by a complete one."""
        with replacing(Path(folder)) as draft:
            self._write(draft)
            self.card.write(draft)

    @classmethod
    @abstractmethod
    def train(cls, training: Training, base: Self | None = None) -> Self:
        """Train from nothing, or onward from ``base``, which is left as it was."""

    @classmethod
    def can_learn_from(cls, record: Record) -> bool:
        """Whether a record is of the kind that this engine trains on: an AMR, unless the engine says otherwise."""
        return not is_word_graph(record.graph)

    def run(self, batch: Iterable[_Input]) -> list[_Output | AmrError]:
        """Give one result or one error for each input, in order."""
        return [self._result_or_error(item) for item in batch]

    def _result_or_error(self, item: _Input) -> _Output | AmrError:
        try:
            return self._run_one(item)
        except AmrError as error:
            return error
        except Exception as error:  # a fault of ours on one input must not lose the others
            _logger.exception("The %s engine failed on an input", self.name)
            return AmrError(f"The {self.name} engine failed on this input: {error!r}")

    @classmethod
    def _new_card(cls, training: Training, base: Self | None, settings: Mapping[str, Any]) -> ModelCard:
        sources = dict.fromkeys((*(base.card.sources if base else ()), *training.sources))
        # A model is shared, so its card keeps no more of a folder's path than its name.
        folders = {key: Path(value) for key, value in settings.items() if isinstance(value, str)}
        settings = {**settings, **{key: path.name for key, path in folders.items() if path.is_absolute()}}
        return ModelCard(cls.task, cls.name, cls.format_version, tuple(sources), settings, training.seed)

    @classmethod
    @abstractmethod
    def _read(cls, folder: Path, card: ModelCard) -> Self: ...

    @abstractmethod
    def _write(self, folder: Path) -> None: ...

    @abstractmethod
    def _run_one(self, item: _Input) -> _Output: ...


class Parser(Engine[Sentence, Record]):
    """English to a graph, with its alignments and, where the engine has them, confidences."""

    task = "parse"


class Generator(Engine[Graph, Generation]):
    """A graph to English."""

    task = "generate"

    def _result_or_error(self, item: Graph) -> Generation | AmrError:
        if isinstance(item, Graph) and is_word_graph(item):
            return InputError("This is a word graph, and English is generated only from AMR")
        return super()._result_or_error(item)


class Aligner(Engine[Record, Record]):
    """A sentence and its graph to the same record with alignments. A person's are kept as given."""

    task = "align"

    def _result_or_error(self, item: Record) -> Record | AmrError:
        is_made_of_words = isinstance(item, Record) and is_word_graph(item.graph)
        return item if is_made_of_words else super()._result_or_error(item)
