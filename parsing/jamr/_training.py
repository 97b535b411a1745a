"""A training run (Flanigan 2018, section 4.5): the lexicon, then each stage apart on the gold spans."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import partial
from itertools import cycle, islice
from math import ceil
from typing import TypeVar

import numpy as np

from amrcore._training import Stages, fingerprint
from amrcore.engine import Training
from amrcore.errors import TrainingError
from amrcore.graph import is_inverted
from amrcore.learn import LOSSES
from amrcore.record import Record
from parsing._common.fragments import decompose
from parsing._common.graphs import unnumbered
from parsing._common.training import aligned_examples, rehearsal_sentences
from parsing.jamr._candidates import clex
from parsing.jamr._concepts import ConceptExample, ConceptSearch
from parsing.jamr._corrections import with_replacements_placed
from parsing.jamr._features import ROW
from parsing.jamr._inventory import Inventory
from parsing.jamr._lexicon import Example, Lexicon
from parsing.jamr._model import Model
from parsing.jamr._optimisation import Optimisation, Stage
from parsing.jamr._relations import Labels, RelationExample, RelationSearch
from parsing.jamr._settings import Settings
from parsing.jamr._weights import Weights
from parsing.jamr._words import Words

STAGES = {
    "Aligning": 15,
    "Comparing with the base model": 5,
    "Reading the sentences": 10,
    "Finding candidate concepts": 15,
    "Learning concepts": 10,
    "Finding paths": 3,
    "Learning relations": 38,
    "Scoring": 4,
}
_LEAST_FOR_A_SILVER_ROLE = 30
_SMALL_CORPUS = 200
_WINDOWS_IN_A_CORPUS = 50

_T = TypeVar("_T")


class Run:
    """Trains a model from nothing, or onward from ``base``."""

    def __init__(self, training: Training, settings: Settings, base: Model | None, stages: Stages) -> None:
        self._training = training
        self._settings = settings
        self._base = base
        self._stages = stages
        trusted, silver = aligned_examples(training, stages)
        if base:
            stages.enter("Comparing with the base model")
            trusted = [with_replacements_placed(record, base.parse_uncalibrated) for record in stages.each(trusted)]
        # Onward, the epoch that is best on dev might be one before the corrections are learnt.
        dev = [] if base else self._aligned_dev()
        records = [*trusted, *silver, *dev]
        stages.enter("Reading the sentences")
        examples = [
            Example(Words.of(record.require_sentence()), decompose(record), number < len(trusted), base is not None)
            for number, record in enumerate(stages.each(records))
        ]
        self._examples, self._trusted_count = examples[: len(trusted) + len(silver)], len(trusted)
        corpora = (record.metadata.get("corpus", "") for record in dev)
        self._dev = list(zip(corpora, examples[len(self._examples) :], strict=True))
        self._fingerprint = fingerprint(self._inputs(examples)) if training.checkpoints else ""

    def model(self) -> Model:
        """Train both stages."""
        base, settings = self._base, self._settings
        lexicon = base.lexicon.copy() if base else Lexicon()
        lexicon.add(self._examples)
        listed = base.inventory if base else Inventory.from_word_lists(self._training.open_data)
        taught = [span.fragment for example in self._examples if example.trusted for span in example.gold.spans]
        inventory = listed.extended(lexicon, taught)
        # A frame that only one example has is left out with it, or no verb would ever need to be passed through.
        narrowed = replace(inventory, senses=listed.extended(lexicon, ()).senses)
        labels = self._labels()
        concepts = self._train_concepts(lexicon, inventory, narrowed if settings.window else inventory)
        return Model(lexicon, inventory, labels, settings.extensions, concepts, self._train_relations(labels))

    def _train_concepts(self, lexicon: Lexicon, inventory: Inventory, narrowed: Inventory) -> Weights:
        settings, count = self._settings, len(self._examples)

        def prepared(example: Example, known: Inventory = inventory) -> ConceptExample:
            candidates = clex(example.words, lexicon, known, extensions=settings.extensions)
            return ConceptExample.of(example.words, candidates, example.gold.spans, lexicon)

        epochs = self._epochs(settings.concept_epochs)
        wanted = {number for epoch in epochs for number in epoch}
        window = min(settings.window, ceil(count / _WINDOWS_IN_A_CORPUS))
        self._stages.enter("Finding candidate concepts")
        left_out = zip(self._stages.each(range(count)), lexicon.leaving_out(self._examples, window), strict=True)
        views = {n: [prepared(example, narrowed)] for n, example in left_out if n in wanted}
        # Left out, a phrase that occurs once is never learnt. A correction must be, and a small corpus has little else.
        if window and (self._base or count < _SMALL_CORPUS):
            for number in range(self._trusted_count):
                self._stages.report(1.0)
                views[number].append(prepared(self._examples[number]))
        stage = Stage(
            partial(ConceptSearch, extensions=settings.extensions, recall_weight=settings.concept_recall),
            [[view for number in epoch for view in views[number]] for epoch in epochs],
            [(corpus, prepared(example)) for corpus, example in self._dev],
            lambda example: LOSSES[settings.loss],
            settings.concept_rate,
            settings.patience,
        )
        start = self._base.concepts if self._base else Weights.zeros(settings.table_bits - 1)
        return self._optimise("concepts", stage, start)

    def _train_relations(self, labels: Labels) -> Weights:
        settings = self._settings
        epochs = self._epochs(settings.relation_epochs)
        wanted = sorted({number for epoch in epochs for number in epoch})

        def prepared(example: Example) -> RelationExample | None:
            return RelationExample.of(example.words, example.gold, labels)

        self._stages.enter("Finding paths")
        graphs = {n: prepared(self._examples[n]) for n in self._stages.each(wanted)}
        stage = Stage(
            partial(
                RelationSearch,
                labels=labels,
                extensions=settings.extensions,
                recall_weight=settings.relation_recall,
                max_steps=settings.relaxation_steps,
            ),
            self._with_rehearsal([[graph for n in epoch if (graph := graphs[n])] for epoch in epochs], labels),
            [(corpus, graph) for corpus, example in self._dev if (graph := prepared(example))],
            # With no margin, a rehearsed parse moves the weights only once it has changed.
            lambda example: LOSSES["perceptron" if example.rehearsed else settings.loss],
            settings.relation_rate,
            settings.patience,
        )
        start = self._base.relations if self._base else Weights.zeros(settings.table_bits)
        return self._optimise("relations", stage, start)

    def _with_rehearsal(self, epochs: list[list[RelationExample]], labels: Labels) -> list[list[RelationExample]]:
        """Onward, mix in the base model's parses. With nothing against it, a new role would spread to every edge."""
        if self._base is None or not self._settings.rehearsal:
            return epochs
        rehearsed = []
        for sentence in rehearsal_sentences():
            self._stages.report(1.0)
            words = Words.of(sentence)
            parse = self._base.identify_relations(words, self._base.identify_concepts(words)).parse
            if example := RelationExample.of(words, parse, labels):
                rehearsed.append(replace(example, rehearsed=True))
        random, supply = np.random.default_rng(self._training.seed), cycle(rehearsed)
        share = min(self._settings.rehearsal * len(epochs[0]), len(rehearsed))
        mixed = ([*epoch, *islice(supply, share)] for epoch in epochs)
        return [[epoch[place] for place in random.permutation(len(epoch))] for epoch in mixed]

    def _optimise(self, name: str, stage: Stage[_T], start: Weights) -> Weights:
        checkpoint = self._stages.checkpoint(name, [self._fingerprint])
        return Optimisation(stage, start, checkpoint, self._stages.enter(f"Learning {name}")).run()

    def _epochs(self, count: int) -> list[list[int]]:
        """Each epoch's examples by number: all the trusted ones, and the next share of the silver."""
        random = np.random.default_rng(self._training.seed)
        trusted = np.arange(self._trusted_count)
        silver = random.permutation(np.arange(self._trusted_count, len(self._examples)))
        share = min(self._settings.silver_per_epoch, len(silver))
        count = max(count, ceil(self._settings.least_steps / (len(trusted) + share)))
        shares = np.resize(silver, (count, share))
        return [random.permutation(np.concatenate((trusted, own))).tolist() for own in shares]

    def _labels(self) -> Labels:
        """Parsers invent roles, so one that only silver has must be common. ``:mod`` can always join two nodes."""
        counts: Counter[str] = Counter()
        for example in self._examples:
            for link in example.gold.links:
                counts[unnumbered(link.role)] += _LEAST_FOR_A_SILVER_ROLE if example.trusted else 1
        believed = (r for r, count in counts.most_common() if count >= _LEAST_FOR_A_SILVER_ROLE and not is_inverted(r))
        known = self._base.labels.roles if self._base else (":mod",)
        return Labels(list(dict.fromkeys((*known, *believed)))[: ROW - 1])

    def _aligned_dev(self) -> list[Record]:
        try:
            return aligned_examples(Training(examples=self._training.dev), self._stages)[0]
        except TrainingError:  # there is no usable dev
            return []

    def _inputs(self, examples: Iterable[Example]) -> Iterator[object]:
        """What tells this run from one with other data, settings or starting weights."""
        yield self._settings, self._training.seed, self._training.open_data, len(self._dev)
        for example in examples:
            self._stages.report(1.0)
            words, gold = example.words, example.gold
            yield words.sentence.words, words.heads, gold.spans, gold.links, gold.top, example.trusted
        if self._base:
            yield from (self._base.concepts.values, self._base.relations.values)
