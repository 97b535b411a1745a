"""The meaning check on minimal pairs, and on people's own sentences.

    python -m benchmarks.meaning [--half tuning] [--cache FILE]

In an edited pair, a person's sentence stands beside itself with one change. In a generated pair, the generator's
sentence for a graph stands beside its sentence for that graph with one change. Both are checked against the unchanged
graph. Thresholds were chosen on the tuning half: the even graphs of each dev set.
"""

import random
import shelve
from collections.abc import Callable, Iterable, Iterator, MutableMapping, Sequence
from contextlib import nullcontext
from dataclasses import dataclass
from functools import cache
from itertools import islice, pairwise
from statistics import fmean
from types import SimpleNamespace
from typing import Any

import click

from amrcore.engine import Candidate, Generation
from amrcore.english import lemmas, tokenize
from amrcore.formats import write_graph
from amrcore.graph import Graph
from amrcore.record import Record
from amrweb.engines import load_engine
from benchmarks._edited_sentences import edited
from benchmarks._generators import read_corpora, row
from generation._common.minimal_pairs import CHANGES, changed
from generation._common.parts import has_full_stop
from generation.coverage import coverage
from generation.faithful import Faithful
from generation.meaning import MeaningCheck
from generation.neural._linearising import linearise
from generation.neural._sentences import written_form
from generation.neural._vocabulary import START

_MOST_OF_A_SET = 200
_MOST_NODES = 25
_PAIRS_OF_A_KIND = 60
_GRAMMAR = frozenset("a an the do will would have that".split())


class Engines:
    """The shipped engines, with their results kept in ``store``."""

    def __init__(self, store: MutableMapping[str, Any]) -> None:
        self._store = store
        self._load = cache(load_engine)

    def generate(self, graph: Graph) -> str:
        return self._kept(write_graph(graph), lambda: Faithful(self._load("generate")).run([graph])[0].text)

    def score(self, graph: Graph, text: str) -> float:
        return self._kept(f"score {text} {write_graph(graph)}", lambda: _score(self._load("generate"), graph, text))

    def run(self, batch: Iterable[Any]) -> list[Any]:
        return [self._kept(f"parse {each.text}", lambda s=each: self._load("parse").run([s])[0]) for each in batch]

    def assess(self, record: Record) -> Any:
        key = f"assess {record.sentence.text} {write_graph(record.graph)} {record.alignments}"
        return self._kept(key, lambda: self._load("parse").assess(record))

    def _kept(self, key: str, compute: Callable[[], Any]) -> Any:
        if key not in self._store:
            self._store[key] = compute()
        return self._store[key]


def _score(generator: Any, graph: Graph, text: str) -> float:
    """The score that the neural generator would give a sentence if its search came upon it."""
    vocabulary = generator._model.vocabulary
    source = linearise(graph, vocabulary, full_stop=has_full_stop(text), sentence=text)
    symbols = vocabulary.encode_sentence(text, source.copied)
    step = generator._model._runtime.read(source, len(symbols), vocabulary.first_placeholder + len(source.copied))
    return fmean(float(step([last], [0])[0, symbol]) for last, symbol in pairwise([START, *symbols]))


@dataclass(frozen=True)
class Pair:
    kind: str
    record: Record
    true: str
    false: str


def dev_records(half: str) -> dict[str, list[Record]]:
    return {name: records[half == "reporting" :: 2] for name, records in read_corpora((), _MOST_OF_A_SET).items()}


def wording(text: str) -> list[str]:
    """A sentence without its articles, tense, number and marks."""
    words = (min(lemmas(word.lower()), key=lambda lemma: (len(lemma), lemma)) for word in tokenize(text).words)
    return [word for word in words if word.isalnum() and word not in _GRAMMAR]


def generated_pairs(records: list[Record], engines: Engines) -> Iterator[Pair]:
    """A change that the generator passes over makes no pair."""
    small = [record for record in records if len(record.graph.nodes) <= _MOST_NODES]
    random.Random(0).shuffle(small)
    for kind in CHANGES:
        draws = random.Random(kind)
        others = [(record, other) for record in small if (other := changed(record.graph, kind, draws))]
        for record, other in others[:_PAIRS_OF_A_KIND]:
            true, false = engines.generate(record.graph), engines.generate(other)
            if wording(true) != wording(false):
                yield Pair(kind, record, true, false)


def edited_pairs(records: list[Record]) -> Iterator[Pair]:
    written = [Record(record.graph, tokenize(written_form(record.sentence.text))) for record in records]
    aligned = [record for record in load_engine("align").run(written) if isinstance(record, Record)]
    random.Random(0).shuffle(aligned)
    for kind in CHANGES:
        draws = random.Random(kind)
        found = (Pair(kind, record, record.sentence.text, edited(record, kind, draws) or "") for record in aligned)
        yield from islice((pair for pair in found if pair.false and pair.false != pair.true), _PAIRS_OF_A_KIND)


def first(graph: Graph, texts: Sequence[str], check: MeaningCheck | None) -> str:
    """The sentence that the ranking puts first, of some in the generator's order."""
    generation = Generation(tuple(Candidate(text, 0.0) for text in texts))
    return Faithful(SimpleNamespace(run=lambda _: [generation]), meaning=check).run([graph])[0].text


def judge(pair: Pair, check: MeaningCheck, engines: Engines | None) -> dict[str, bool]:
    graph, texts = pair.record.graph, (pair.false, pair.true)
    false, true = (check.read(graph, text) for text in texts)
    found = {
        "The parser prefers the true one": true.fit > false.fit,
        "It overtakes a false first": first(graph, texts, check) == pair.true,
        "The false one gets a warning": bool(false.doubts) or coverage(graph, pair.false).faults > 0,
    }
    if engines:
        ordered = sorted(texts, key=lambda text: -engines.score(graph, text))
        found["Ranked first without the check"] = first(graph, ordered, None) == pair.true
        found["Ranked first with it"] = first(graph, ordered, check) == pair.true
    return found


def show_pairs(title: str, judged: Sequence[tuple[str, dict[str, bool]]]) -> None:
    row(title, "Pairs", *judged[0][1], heading=True)
    for kind in (*CHANGES, "All"):
        own = [found for each, found in judged if kind in (each, "All")]
        row(kind, len(own), *(100 * fmean(found[name] for found in own) for name in judged[0][1]))


def show_warnings(corpora: dict[str, list[Record]], check: MeaningCheck) -> None:
    row("People's sentences", "Sentences", "With a doubt", "With any warning", heading=True)
    everyone = []
    for name, records in corpora.items():
        said = [(record.graph, written_form(record.sentence.text)) for record in records]
        own = [(bool(check.read(*each).doubts), coverage(*each).faults > 0) for each in said]
        everyone += own
        row(name, len(own), 100 * fmean(doubted for doubted, _ in own), 100 * fmean(map(any, own)))
    row("All", len(everyone), 100 * fmean(doubted for doubted, _ in everyone), 100 * fmean(map(any, everyone)))


@click.command(help=__doc__)
@click.option("--half", type=click.Choice(["tuning", "reporting"]), default="reporting")
@click.option("--cache", "path", help="Keep the engines' results here. Delete it when a model changes.")
def main(half: str, path: str | None) -> None:
    corpora = dev_records(half)
    records = [record for own in corpora.values() for record in own]
    with shelve.open(path) if path else nullcontext({}) as store:
        engines = Engines(store)
        check = MeaningCheck(engines, load_engine("align").run)
        show_warnings(corpora, check)
        show_pairs("Edited", [(pair.kind, judge(pair, check, engines)) for pair in edited_pairs(records)])
        show_pairs("Generated", [(pair.kind, judge(pair, check, None)) for pair in generated_pairs(records, engines)])


if __name__ == "__main__":
    main()
