"""A training run (Damonte et al. 2017, section 4): the concept table, the oracle's examples, and three classifiers."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from functools import partial
from typing import TypeVar

import numpy as np

from amrcore.engine import Progress, Training
from amrcore.record import Record
from parsing._common.fragments import Decomposition, decompose
from parsing._common.training import aligned_examples
from parsing.eager._classifier import UNKNOWN, Classifier, Examples, kinds_of
from parsing.eager._concepts import ConceptTable, Observation
from parsing.eager._decoder import NO, YES
from parsing.eager._features import WORD, Features
from parsing.eager._gold import GoldGraph, gold_graph
from parsing.eager._model import Model
from parsing.eager._network import Floats, Network, Rows
from parsing.eager._optimisation import Lesson, optimise
from parsing.eager._oracle import best_oracle
from parsing.eager._phrases import learn_phrases
from parsing.eager._settings import Settings
from parsing.eager._tokens import Reading, Token, collapse, read_sentence
from parsing.eager._transitions import ROOT, Action, Configuration
from parsing.eager._word_lists import WordLists
from parsing.eager._word_vectors import word_vectors

TRAINED = 0.96
_ALIGNED, _READ, _COUNTED, _PREPARED = 0.1, 0.22, 0.26, 0.36
_ENDS = {"transition": 0.8, "label": 0.93, "reentrancy": TRAINED}
_CLASSES = {"transition": [action.name for action in Action], "label": [":mod"], "reentrancy": [NO, YES]}
_MEMORY_ROWS = {"transition": 12_000, "label": 8_000, "reentrancy": 2_000}
_NEW_IN_MEMORY = 0.2
_SENTENCES_BETWEEN_REPORTS = 200
_VECTOR_LENGTH = 3.0

_Item = TypeVar("_Item")
_Sentence = tuple[list[Token], GoldGraph]


def train_model(training: Training, settings: Settings, base: Model | None) -> Model:
    """Train from nothing, or onward from ``base``."""
    trusted, silver = aligned_examples(training, _ALIGNED)
    phrases, sentences = _tokenised([*trusted, *silver], len(trusted), training, base)
    training.report(Progress("Counting concepts", _COUNTED))
    table = _concept_table(sentences, trusted, training, settings, base)

    papers_only = settings.features == "paper"
    examples = {
        name: Examples(kinds_of(name, papers_only=papers_only), base.classifiers[name] if base else None, classes)
        for name, classes in _CLASSES.items()
    }
    for number, (tokens, gold) in enumerate(_reported(sentences, training, "Running the oracle", _COUNTED, _PREPARED)):
        _add_examples(examples, tokens, gold, number)
    vectors = {} if base else _pretrained(sentences, training)
    del sentences

    classifiers, start = {}, _PREPARED
    for name, end in _ENDS.items():
        old = base.classifiers[name] if base else None
        stage = _Stage(name, training, settings, start, end)
        classifiers[name], start = stage.train(examples.pop(name), len(trusted), vectors, old), end
    return Model(phrases, table, classifiers, papers_only)


def _reported(items: Sequence[_Item], training: Training, stage: str, start: float, end: float) -> Iterator[_Item]:
    for number, item in enumerate(items):
        if number % _SENTENCES_BETWEEN_REPORTS == 0:
            training.report(Progress(stage, start + (end - start) * number / len(items)))
        yield item


def _tokenised(
    records: Sequence[Record], trusted_count: int, training: Training, base: Model | None
) -> tuple[dict[str, bool], list[_Sentence]]:
    """Learn which words are one token, and give each sentence's tokens and gold graph."""
    read: list[tuple[Reading, Decomposition]] = [
        (read_sentence(record.require_sentence()), decompose(record))
        for record in _reported(records, training, "Tagging and parsing", _ALIGNED, _READ)
    ]
    phrases = learn_phrases(read, trusted_count, base.phrases if base else {})
    sentences = []
    for reading, gold in _reported(read, training, "Collapsing names", _READ, _COUNTED):
        tokens = collapse(reading, phrases)
        sentences.append((tokens, gold_graph(gold, tokens)))
    return phrases, sentences


def _concept_table(
    sentences: Sequence[_Sentence],
    trusted: Sequence[Record],
    training: Training,
    settings: Settings,
    base: Model | None,
) -> ConceptTable:
    observations = [
        Observation(
            tokens, gold.fragments, 1 if number < len(trusted) else settings.silver_weight, number >= len(trusted)
        )
        for number, (tokens, gold) in enumerate(sentences)
    ]
    table = base.table.copy() if base else ConceptTable(WordLists.read(training.open_data))
    table.lists = WordLists(_arguments(table.lists.arguments, trusted), table.lists.derived)
    if base:
        table.count(observations[len(trusted) :])
        table.correct(observations[: len(trusted)])
    else:
        table.count(observations)
    return table


def _arguments(listed: Mapping[str, str], trusted: Sequence[Record]) -> dict[str, str]:
    """The frames' arguments, with any that trusted graphs give them beyond PropBank's list."""
    arguments = dict(listed)
    for graph in (record.graph for record in trusted):
        for edge in graph.edges:
            concept, number = graph[edge.source].label, edge.role.removeprefix(":ARG")
            if concept in arguments and len(number) == 1 and number not in arguments[concept]:
                arguments[concept] += number
    return arguments


def _add_examples(examples: Mapping[str, Examples], tokens: Sequence[Token], gold: GoldGraph, number: int) -> None:
    """Follow the oracle through a sentence, and note what each classifier should have said."""
    configuration, features = Configuration(gold.fragments), Features(tokens, gold.fragments)
    for action, arc in best_oracle(gold).steps(configuration):
        if len(configuration.stack) > 1:
            examples["transition"].add(features.of_transition(configuration), action.name, number)
        if arc and arc.head != ROOT:
            examples["label"].add(features.of_label(configuration, arc.head, arc.dependent, action), arc.label, number)
        for sibling in configuration.siblings() if action == Action.REDUCE else ():
            answer = YES if arc and arc.dependent == sibling else NO
            examples["reentrancy"].add(features.of_reentrancy(configuration, sibling), answer, number)


def _pretrained(sentences: Sequence[_Sentence], training: Training) -> dict[str, Floats]:
    words = [word for word, _ in Counter(token.word for tokens, _ in sentences for token in tokens).most_common()]
    return word_vectors(
        words, training.text, WORD.width, partial(training.report, Progress("Reading the text", _PREPARED))
    )


class _Stage:
    """The training of one classifier, which takes the run's progress from ``start`` to ``end``."""

    def __init__(self, name: str, training: Training, settings: Settings, start: float, end: float) -> None:
        self._name, self._training, self._settings, self._start, self._end = name, training, settings, start, end
        self._random = np.random.default_rng([training.seed, list(_ENDS).index(name)])

    def train(
        self, examples: Examples, trusted_count: int, vectors: Mapping[str, Floats], base: Classifier | None
    ) -> Classifier:
        rows, sentences = examples.finish(keep_rare=base is not None), np.array(examples.sentences, np.int32)
        sizes = {kind: len(ids) + 1 for kind, ids in examples.vocabularies.items()}
        rehearsed = None
        if base:
            network = base.network.grown(sizes, len(examples.classes), UNKNOWN)
            old_answers = base.network.probabilities(base.memory)
            rehearsed = base.memory, np.pad(old_answers, ((0, 0), (0, len(examples.classes) - len(base.classes))))
        else:
            network = Network.untrained(
                examples.kinds, sizes, self._settings.hidden, len(examples.classes), self._random
            )
            for word, number in examples.vocabularies[WORD.name].items():
                if word in vectors:
                    network.weights[WORD.name][number] = _VECTOR_LENGTH * vectors[word]
        trusted = int(np.searchsorted(sentences, trusted_count))
        lesson = Lesson(rows, np.array(examples.answers, np.int32), trusted, rehearsed)
        folder = self._training.checkpoints
        checkpoint = folder / f"eager-{self._name}.npz" if folder else None
        optimise(network, lesson, self._settings, self._training.seed, checkpoint, self._report)
        network.round_weights()
        memory = self._memory(rows, sentences, trusted, base)
        return Classifier(examples.kinds, examples.vocabularies, list(examples.classes), network, memory)

    def _memory(self, rows: Rows, sentences: np.ndarray, trusted: int, base: Classifier | None) -> Rows:
        """Sample sentences evenly, whatever their length, but silver less. Onward, most old rows stay."""
        size = _MEMORY_ROWS[self._name]
        old = base.memory if base else rows[:0]
        weights = 1 / np.bincount(sentences)[sentences]
        weights[trusted:] *= self._settings.silver_weight
        room = max(size - len(old), round(size * _NEW_IN_MEMORY))
        drawn = np.sort(np.argsort(self._random.exponential(size=len(rows)) / weights)[:room])
        kept = np.sort(self._random.permutation(len(old))[: size - len(drawn)])
        return np.vstack([old[kept], rows[drawn]])

    def _report(self, done: float, loss: float) -> None:
        fraction = self._start + (self._end - self._start) * done
        self._training.report(Progress(f"Training the {self._name} classifier", fraction, {"loss": loss}))
