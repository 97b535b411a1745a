"""From aligned records to a model: steps 1 to 3 of Pust et al. 2015, section 2."""

from __future__ import annotations

import logging
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from functools import cache

from amrcore.align import EmAligner, RuleAligner
from amrcore.engine import Aligner
from amrcore.errors import AmrError
from amrcore.graph import unquote
from amrcore.record import Record
from parsing.sbmt._amr_model import amr_events
from parsing.sbmt._amrese_model import estimate_amrese_model
from parsing.sbmt._categories import Categories
from parsing.sbmt._features import STARTING_WEIGHTS
from parsing.sbmt._ghkm import Rule, Terminal, Variable, extract_rules, glue_rule
from parsing.sbmt._grammar import Grammar, RuleCounter, grammar_of
from parsing.sbmt._instances import CLOSE, OPEN, Instance, disconnect, is_string
from parsing.sbmt._lexicon import word_links
from parsing.sbmt._model import Model, rounded, transforms_of
from parsing.sbmt._settings import Settings
from parsing.sbmt._special_rules import name_shape
from parsing.sbmt._tally import Tally
from parsing.sbmt._transforms import X, amrese, is_string_label
from parsing.sbmt._vocabulary import END, GOAL, KEPT, ROOT, ROOT_ROLE, Vocabulary
from parsing.sbmt._wordnet import WordNet, find_wordnet
from parsing.sbmt._words import training_words, unmarked

_logger = logging.getLogger(__name__)

_ALIGNERS: dict[str, type[Aligner]] = {"em": EmAligner, "rules": RuleAligner}


def find_categories(records: Iterable[Record]) -> Categories:
    folder = find_wordnet()
    if folder is None:
        _logger.warning(
            "WordNet was not found, so concepts get only a few broad semantic categories: "
            "install Debian's wordnet-base, or set WNSEARCHDIR to the folder that holds data.noun"
        )
        return Categories({})
    concepts = {node.label for record in records for node in record.graph.nodes if not node.constant}
    return Categories.from_wordnet(WordNet(folder), concepts)


@cache
def _aligner(name: str) -> Aligner:
    return _ALIGNERS[name].load()


def aligned_by(source: str, record: Record) -> Record:
    """The record with one source's alignments (section 6.3). It comes with those of ``combined``, or a file's own."""
    if source not in _ALIGNERS:
        return record
    (aligned,) = _aligner(source).run([record])
    return record if isinstance(aligned, AmrError) else aligned


class Counts:
    """What a corpus teaches, added to ``base`` if there is one."""

    def __init__(self, settings: Settings, categories: Categories, base: Model | None = None) -> None:
        self._settings, self._categories, self._base = settings, categories, base
        self._transforms = transforms_of(settings, categories)
        self._vocabulary = Vocabulary.restored(base.vocabulary.stored()) if base else Vocabulary()
        self._rules = RuleCounter(self._vocabulary)
        self._links: dict[tuple[int, ...], float] = defaultdict(float)
        self._events: dict[tuple[int, ...], float] = defaultdict(float)
        self._names: dict[tuple[str, ...], tuple[int, float]] = {}
        self._amrese: list[list[list[int]]] = [[] for _ in settings.alignments]

    def add(self, record: Record, weight: float, *, is_trusted: bool) -> None:
        """A trusted record is counted once for each source of alignments, and a silver one for the first alone."""
        symbols = self._vocabulary.symbols
        sources = self._settings.alignments[: None if is_trusted else 1]
        weight /= len(sources)
        for number, source in enumerate(sources):
            instance = disconnect(aligned_by(source, record))
            words, tree = training_words(record.require_sentence(), instance), self._transforms.apply(instance)
            self._amrese[number].append([symbols.add(symbol) for symbol in amrese(tree)])
            for link in word_links(instance, words, self._vocabulary):
                self._links[link] += weight
            for event in amr_events(instance, symbols):
                self._events[event] += weight
            self._add_names(instance, weight)
            for rule, size, _ in extract_rules(tree, words, self._settings.composed):
                if not is_trusted and _garbles(rule):
                    continue
                self._rules.add(rule, weight, is_trusted=is_trusted, is_minimal=size == 1)
                if size == 1 and (glue := glue_rule(rule)):
                    self._rules.add(glue, weight, is_trusted=is_trusted, is_minimal=True)

    def _add_names(self, root: Instance, weight: float) -> None:
        """Each name counts once, since new names are more like rare ones than like common ones."""
        for instance in root:
            for label, name in instance.roles:
                if label == ":name":
                    parts = tuple(unquote(part.symbol[1:]) for _, part in name.roles if is_string(part.symbol))
                    self._names.setdefault(parts, (self._vocabulary.symbols.add(instance.symbol), weight))

    def model(self, heartbeat: Callable[[], None]) -> Model:
        """Onward, the base's n-gram models and weights stay as they are."""
        base, vocabulary = self._base, self._vocabulary
        names: dict[tuple[int, ...], float] = defaultdict(float)
        for parts, (symbol, weight) in self._names.items():
            names[name_shape(parts), symbol] += weight
        tallies = [Tally.of(self._links, 2), Tally.of(self._events, 3), Tally.of(names, 2)]
        known_labels = len(base.vocabulary.labels) if base else 0
        grammar = self._rules.grammar(self._settings.most_rules)
        grammar = grammar.plus(grammar_of(_structural_rules(vocabulary, known_labels), vocabulary))
        heartbeat()
        if base:
            tallies = [own.plus(old) for own, old in zip(tallies, (base.links, base.events, base.names), strict=True)]
            grammar, models = base.grammar.plus(grammar), base.amrese
        else:
            models = tuple(estimate_amrese_model(sentences, heartbeat) for sentences in self._amrese)
        links, events, types = (Tally(tally.rows, rounded(tally.counts)) for tally in tallies)
        weights = base.weights if base else STARTING_WEIGHTS
        return Model(vocabulary, self._categories, as_stored(grammar), links, events, types, models, weights)


def as_stored(grammar: Grammar) -> Grammar:
    """Merged and rounded, so that a model parses alike before it is saved and after it is loaded."""
    grammar = grammar.merged()
    return replace(
        grammar, count=rounded(grammar.count), trusted=rounded(grammar.trusted), bonus=rounded(grammar.bonus)
    )


def _garbles(rule: Rule) -> bool:
    """Tell whether a rule writes a number or a name that its words don't spell, as large parsers often do.

    A rule that leaves a number out is as bad.
    """
    linked = {place for part in rule.target if isinstance(part, Terminal) and part.link for place in range(*part.link)}
    if any(isinstance(word, str) and word[:1].isdigit() and n not in linked for n, word in enumerate(rule.source)):
        return True
    for part in rule.target:
        if isinstance(part, Terminal) and part.link and is_string(part.symbol):
            text = unquote(part.symbol[1:]).lower()
            words = "".join(unmarked(str(word)) for word in rule.source[slice(*part.link)]).replace(",", "")
            is_name = part.symbol[1] == '"'
            if text not in words and (is_name or (text[-1:].isdigit() and any(map(str.isdigit, words)))):
                return True
    return False


def _structural_rules(vocabulary: Vocabulary, known_labels: int) -> Iterator[Rule]:
    """Rules that no corpus need show: to drop a word, to finish, and the glue by which every sentence has a parse."""
    labels, symbols = vocabulary.labels.texts, vocabulary.symbols.texts
    if not known_labels:
        yield Rule(labels[KEPT], (Variable(labels[KEPT]),), (0,))
        around = (symbols[ROOT], symbols[ROOT_ROLE], OPEN, 0, CLOSE, symbols[END])
        yield Rule(labels[GOAL], (Variable(labels[GOAL]),), around)
        yield Rule(X, (Variable(X), Variable(X)), (0, ":ARG1", OPEN, 1, CLOSE), True)
        yield Rule(X, (Variable(X), Variable(X)), (":mod", OPEN, 0, CLOSE, 1), True)
    for label in labels[max(known_labels, GOAL + 1) :]:
        if is_string_label(label):
            role = label.removeprefix("S")
            yield Rule(X, (Variable(label), Variable(X)), (role, OPEN, 0, CLOSE, 1), True)
        else:
            yield Rule(X, (Variable(label),), (0,), True)
