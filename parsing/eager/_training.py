"""A training run (Damonte et al. 2017, section 4): the concept table, the oracle's examples, and three classifiers."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from functools import partial

import numpy as np

from amrcore._training import Report, Stages
from amrcore.engine import Training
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

STAGES = {
    "Aligning": 10,
    "Tagging and parsing": 12,
    "Collapsing names": 4,
    "Counting concepts": 0,
    "Running the oracle": 10,
    "Reading the text": 0,
    "Training the transition classifier": 44,
    "Training the label classifier": 13,
    "Training the reentrancy classifier": 3,
    "Scoring": 4,
}
_CLASSES = {"transition": [action.name for action in Action], "label": [":mod"], "reentrancy": [NO, YES]}
_MEMORY_ROWS = {"transition": 12_000, "label": 8_000, "reentrancy": 2_000}
_NEW_IN_MEMORY = 0.2
_VECTOR_LENGTH = 3.0

_Sentence = tuple[list[Token], GoldGraph]


def train_model(training: Training, settings: Settings, base: Model | None, stages: Stages) -> Model:
    """Train from nothing, or onward from ``base``."""
    trusted, silver = aligned_examples(training, stages)
    phrases, sentences = _tokenised([*trusted, *silver], len(trusted), base, stages)
    stages.begin("Counting concepts")
    table = _concept_table(sentences, trusted, training, settings, base)

    papers_only = settings.features == "paper"
    examples = {
        name: Examples(kinds_of(name, papers_only=papers_only), base.classifiers[name] if base else None, classes)
        for name, classes in _CLASSES.items()
    }
    stages.enter("Running the oracle")
    for number, (tokens, gold) in enumerate(stages.each(sentences)):
        _add_examples(examples, tokens, gold, number)
    vectors = {} if base else _pretrained(sentences, training.text, stages.enter("Reading the text"))
    del sentences

    classifiers = {}
    for name in _CLASSES:
        old = base.classifiers[name] if base else None
        stage = _Stage(name, training.seed, settings, stages)
        classifiers[name] = stage.train(examples.pop(name), len(trusted), vectors, old)
    return Model(phrases, table, classifiers, papers_only)


def _tokenised(
    records: Sequence[Record], trusted_count: int, base: Model | None, stages: Stages
) -> tuple[dict[str, bool], list[_Sentence]]:
    """Learn which words are one token, and give each sentence's tokens and gold graph."""
    stages.enter("Tagging and parsing")
    read: list[tuple[Reading, Decomposition]] = [
        (read_sentence(record.require_sentence()), decompose(record)) for record in stages.each(records)
    ]
    phrases = learn_phrases(read, trusted_count, base.phrases if base else {})
    sentences = []
    stages.enter("Collapsing names")
    for reading, gold in stages.each(read):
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


def _pretrained(sentences: Sequence[_Sentence], text: Iterable[str], report: Report) -> dict[str, Floats]:
    words = [word for word, _ in Counter(token.word for tokens, _ in sentences for token in tokens).most_common()]
    return word_vectors(words, text, WORD.width, partial(report, 0.0))


class _Stage:
    """The training of one classifier."""

    def __init__(self, name: str, seed: int, settings: Settings, stages: Stages) -> None:
        self._name, self._seed, self._settings, self._stages = name, seed, settings, stages
        self._random = np.random.default_rng([seed, list(_CLASSES).index(name)])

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
        inputs = (self._settings, self._seed, trusted, rows, lesson.answers, *network.weights.values())
        report = self._stages.enter(f"Training the {self._name} classifier")
        optimise(network, lesson, self._settings, self._seed, self._stages.checkpoint(self._name, inputs), report)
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
