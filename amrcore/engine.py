"""The one interface of every parser, generator and aligner: load, run on a batch and, if it can, train and save."""

from __future__ import annotations

import inspect
import logging
from abc import ABC
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from importlib.util import find_spec
from os import PathLike
from pathlib import Path
from typing import Any, ClassVar, Generic, Self, TypeVar

from amrcore.errors import AmrError, InputError, ModelError, TrainingError
from amrcore.graph import Graph
from amrcore.graph_kind import GraphKind
from amrcore.model_folder import ModelCard, replacing
from amrcore.record import Record
from amrcore.sentence import Sentence

__all__ = [
    "TRAIN_EXTRA",
    "Aligner",
    "Candidate",
    "Engine",
    "Generation",
    "Generator",
    "Parser",
    "Progress",
    "Training",
    "missing_train_packages",
]

_logger = logging.getLogger(__name__)

_Input = TypeVar("_Input")
_Output = TypeVar("_Output")
_Result = TypeVar("_Result")

TRAIN_EXTRA = ("torch", "onnx", "safetensors", "huggingface_hub")
"""The packages of the ``train`` extra, as they are imported."""


def missing_train_packages() -> list[str]:
    """The packages of the ``train`` extra that are not installed. None is imported."""
    return [package for package in TRAIN_EXTRA if not find_spec(package)]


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
    """A model that can run. Subclass `Parser`, `Generator` or `Aligner`; docs/engines.md is the guide.

    Callers use `load`, `run`, `train` and `save`. A subclass sets ``name`` and writes these hooks:

    - `run_one`, or `run` if it gains from whole batches;
    - `load_shipped`, unless its model is the ``model`` folder beside its module;
    - `read_model` and `write_model`, if it has model folders;
    - `train`, if it can learn. It then needs model folders too.

    >>> from amrcore.formats import read_graph
    >>> class Concepts(Generator):
    ...     name = "concepts"
    ...
    ...     @classmethod
    ...     def load_shipped(cls):
    ...         return cls()
    ...
    ...     def run_one(self, item):
    ...         return Generation((Candidate(" ".join(node.label for node in item.nodes), 0.0),))
    >>> Concepts.load().run([read_graph("(o / owl :mod (s / small))")])[0].text
    'owl small'

    Attributes:
        task: ``parse``, ``generate`` or ``align``.
        name: The engine's name in its spec and on its models' cards.
        format_version: The newest layout of a model folder that `read_model` knows.
        graph_kind: The kind of graph that it makes or takes, which is its spec's ``graphs``.
        card: What the model says of itself. One that sets none has a blank card.
    """

    task: ClassVar[str]
    name: ClassVar[str]
    format_version: ClassVar[int] = 1
    graph_kind: ClassVar[GraphKind] = GraphKind.AMR

    @cached_property
    def card(self) -> ModelCard:
        return ModelCard(self.task, self.name, self.format_version)

    @classmethod
    def load(cls, folder: str | PathLike[str] | None = None) -> Self:
        """Load a model.

        Args:
            folder: A model folder, or None for the shipped model.

        Raises:
            ModelError: If the model is missing or damaged, or is another engine's or a later release's.
        """
        return cls.load_shipped() if folder is None else cls._load_folder(Path(folder))

    def save(self, folder: str | PathLike[str]) -> None:
        """Write the model. A model already in the folder is replaced only by a complete one."""
        with replacing(Path(folder)) as draft:
            self._write(draft)
            self.card.write(draft)

    def run(self, batch: Iterable[_Input]) -> list[_Output | AmrError]:
        """Give one result or one error for each input, in order. A bad input raises nothing."""
        return [self._result_or_error(item) for item in batch]

    @classmethod
    def train(cls, training: Training, base: Self | None = None) -> Self:
        """Hook: train a model, and give it a `new_card`.

        Args:
            training: The data and the settings. Call its ``report`` every few seconds.
            base: A model to fine-tune, which is left as it was, or None to start from nothing.

        Raises:
            TrainingError: If training cannot start or go on, or the engine has none.
        """
        raise TrainingError(f"The {cls.name} engine cannot be trained")

    @classmethod
    def can_train(cls) -> bool:
        """Whether the engine has a `train` of its own."""
        return inspect.getattr_static(cls, "train") is not vars(Engine)["train"]

    @classmethod
    def can_learn_from(cls, record: Record) -> bool:
        """Whether a record is one that this engine trains on: by default, any of its ``graph_kind``."""
        return record.kind == cls.graph_kind

    def run_one(self, item: _Input) -> _Output:
        """Hook: the result for one input. Whatever it raises, `run` gives as that input's error.

        Raise an `AmrError` for a message that is meant for the user.
        """
        raise NotImplementedError(f"{type(self).__name__} must define run_one or run")

    @classmethod
    def load_shipped(cls) -> Self:
        """Hook: the model for a user who names none. By default, the ``model`` folder beside the class's module."""
        folder = Path(inspect.getfile(cls)).parent / "model"
        if not folder.exists():
            advice = "an engine with no such folder needs a load_shipped method"
            raise ModelError(f"The {cls.name} engine has no model at {folder}: {advice}")
        return cls._load_folder(folder)

    @classmethod
    def read_model(cls, folder: Path, card: ModelCard) -> Self:
        """Hook: read what `write_model` wrote. Whatever it raises, `load` reports as a damaged model.

        Args:
            folder: The model folder. It may be a stranger's, so read data and never a pickle.
            card: Its card, already checked against this engine. Keep it as the result's ``card``.
        """
        raise ModelError(f"The {cls.name} engine takes no model folder")

    def write_model(self, folder: Path) -> None:
        """Hook: write the model's files into an empty folder. `save` adds the card."""
        raise ModelError(f"The {self.name} engine has no model to save")

    @classmethod
    def new_card(cls, training: Training, base: Self | None, settings: Mapping[str, Any]) -> ModelCard:
        """The card for a model that `train` has made.

        Args:
            training: What `train` was given. The card takes its seed and its sources.
            base: The model that was fine-tuned, if any. Its sources come first.
            settings: The settings that were used, as JSON values.
        """
        sources = dict.fromkeys((*(base.card.sources if base else ()), *training.sources))
        # A model is shared, so its card keeps no more of a folder's path than its name.
        folders = {key: Path(value) for key, value in settings.items() if isinstance(value, str)}
        settings = {**settings, **{key: path.name for key, path in folders.items() if path.is_absolute()}}
        return ModelCard(cls.task, cls.name, cls.format_version, tuple(sources), settings, training.seed)

    @classmethod
    def _load_folder(cls, path: Path) -> Self:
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

    def _result_or_error(self, item: _Input) -> _Output | AmrError:
        return self._attempt(self._run_one, item)

    def _attempt(self, work: Callable[[_Input], _Result], item: _Input) -> _Result | AmrError:
        try:
            return work(item)
        except AmrError as error:
            return error
        except Exception as error:  # a fault of ours on one input must not lose the others
            _logger.exception("The %s engine failed on an input", self.name)
            return AmrError(f"The {self.name} engine failed on this input: {error!r}")

    # Subclasses written for amrweb 0.2 know the hooks by the four names below, so every call goes through them.

    def _run_one(self, item: _Input) -> _Output:
        return self.run_one(item)

    @classmethod
    def _read(cls, folder: Path, card: ModelCard) -> Self:
        return cls.read_model(folder, card)

    def _write(self, folder: Path) -> None:
        self.write_model(folder)

    @classmethod
    def _new_card(cls, training: Training, base: Self | None, settings: Mapping[str, Any]) -> ModelCard:
        return cls.new_card(training, base, settings)


class Parser(Engine[Sentence, Record]):
    """English to a graph, with its alignments and, where the engine has them, confidences."""

    task = "parse"


class Generator(Engine[Graph, Generation]):
    """A graph to English."""

    task = "generate"

    def _result_or_error(self, item: Graph) -> Generation | AmrError:
        if isinstance(item, Graph) and item.kind != self.graph_kind:
            return InputError(f"This is {item.kind.noun}, and English is generated only from {self.graph_kind.plural}")
        return super()._result_or_error(item)


class Aligner(Engine[Record, Record]):
    """A sentence and its graph to the same record with alignments. A person's are kept as given."""

    task = "align"

    def _result_or_error(self, item: Record) -> Record | AmrError:
        return item if isinstance(item, Record) and item.kind.has_own_tokens else super()._result_or_error(item)
