"""What amrweb counts on from every engine, as a test that anyone can run on theirs. It needs no test framework."""

from __future__ import annotations

import math
import tempfile
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from os import PathLike
from pathlib import Path
from typing import Any

from amrcore.alignment import Alignment
from amrcore.engine import Engine, Generation, Progress, Training
from amrcore.english import tokenize
from amrcore.errors import AmrError, ModelError, TrainingStopped
from amrcore.formats import read_graph, write_graph
from amrcore.graph import Graph
from amrcore.record import Record
from amrcore.registry import EngineSpec
from amrcore.sentence import Sentence

__all__ = ["check_engine", "check_training"]

_AnyEngine = Engine[Any, Any]

# Model-labelled.
_EXAMPLES = {
    "Owls hunt mice.": "(h / hunt-01 :ARG0 (o / owl) :ARG1 (m / mouse))",
    "Zoë does not sleep.": '(s / sleep-01 :polarity - :ARG0 (p / person :name (n / name :op1 "Zoë")))',
}


def check_engine(
    spec: EngineSpec,
    *,
    model: str | PathLike[str] | None = None,
    examples: Sequence[Record] | None = None,
    saving: bool = True,
) -> None:
    """Check that an engine is what its spec says, runs as `Engine` promises, and gives the same once saved and loaded.

    It does not judge how good the results are, but the examples must get results, and the same ones each time.

    >>> check_engine(EngineSpec("align", "rules", "JAMR's rules", "amrcore.align:RuleAligner", trainable=True))

    Args:
        spec: The engine.
        model: A model folder, in place of the shipped model.
        examples: Two or more graphs with sentences that the engine can deal with. By default, two in English.
        saving: If false, a trainable engine's model is not saved and loaded, which may be slow.

    Raises:
        AssertionError: With every breach that was found, one on a line.
    """
    engine, inputs = spec.load(model), _inputs(spec, examples)
    results = engine.run(iter(inputs))
    breaches = [*_of_spec(spec, engine), *_of_results(spec, inputs, results)]
    if not breaches:
        breaches += _of_batches(engine, inputs, results)
        breaches += _of_saving(engine, inputs, results) if saving and spec.trainable else ()
    _report(spec, breaches)


def check_training(
    spec: EngineSpec,
    *,
    model: str | PathLike[str] | None = None,
    examples: Sequence[Record] | None = None,
    settings: Mapping[str, Any] | None = None,
) -> None:
    """Check that an engine can be fine-tuned as the Retrain page does it: with progress, and with a way to stop.

    >>> check_training(EngineSpec("align", "rules", "JAMR's rules", "amrcore.align:RuleAligner", trainable=True))

    Args:
        spec: The engine.
        model: The model folder to fine-tune, in place of the shipped model.
        examples: Graphs with sentences to train on. By default, two in English.
        settings: The engine's own settings, such as those that make training short.

    Raises:
        AssertionError: With every breach that was found, one on a line.
    """
    base, inputs, reports = spec.load(model), _inputs(spec, examples), list[Progress]()
    before = base.run(inputs)
    training = Training(examples=examples or _examples(), settings=settings or {}, report=reports.append)
    trained = base.train(training, base)
    results = trained.run(inputs)
    breaches = [*_of_spec(spec, trained), *_of_results(spec, inputs, results)]
    if not breaches:
        breaches += _of_saving(trained, inputs, results)
    if trained is base or _contents(base.run(inputs)) != _contents(before):
        breaches.append("train must leave its base as it was")
    if not reports or not all(0 <= progress.fraction <= 1 for progress in reports):
        breaches.append("train must report its progress, as a fraction from 0 to 1")
    try:
        base.train(replace(training, report=_stop), base)
        breaches.append("train must let the TrainingStopped that report raises pass")
    except TrainingStopped:
        pass
    _report(spec, breaches)


def _stop(progress: Progress) -> None:
    raise TrainingStopped("The contract test has stopped it")


def _examples() -> list[Record]:
    return [Record(read_graph(penman), tokenize(text)) for text, penman in _EXAMPLES.items()]


def _inputs(spec: EngineSpec, examples: Sequence[Record] | None) -> list[Any]:
    records = examples or _examples()
    if spec.task == "parse":
        return [record.require_sentence() for record in records]
    if spec.task == "generate":
        return [record.graph for record in records]
    # The last word for the top is seldom what an aligner would choose.
    return [
        replace(
            each, alignments=(Alignment((len(each.require_sentence().tokens) - 1,), (each.graph.top,), by_person=True),)
        )
        for each in records
    ]


def _of_spec(spec: EngineSpec, engine: _AnyEngine) -> Iterator[str]:
    facts = {
        "name": (spec.name, engine.name),
        "graphs": (spec.graphs, engine.graph_kind.value),
        "trainable": (spec.trainable, engine.can_train()),
    }
    for field, (said, found) in facts.items():
        if said != found:
            yield f"the spec's {field} is {said!r}, but the class's is {found!r}"
    if (engine.card.task, engine.card.engine) != (spec.task, spec.name):
        yield "its card must have the spec's task and name"
    if spec.model and not Path(spec.model).is_dir():
        yield f"the spec's model, {spec.model}, is no folder"


def _of_results(spec: EngineSpec, inputs: Sequence[Any], results: Any) -> Iterator[str]:
    if not isinstance(results, list) or len(results) != len(inputs):
        yield "run must give a list with one result or error for each input"
        return
    for number, (item, result) in enumerate(zip(inputs, results, strict=True), 1):
        if isinstance(result, AmrError):
            faults = [f"it failed: {result}"]
        elif isinstance(item, Graph):
            faults = list(_of_generation(result))
        elif not isinstance(result, Record):
            faults = [f"the result must be a Record, not a {type(result).__name__}"]
        else:
            faults = list(_of_parse(spec, item, result) if isinstance(item, Sentence) else _of_alignment(item, result))
        yield from (f"example {number}: {fault}" for fault in faults)


def _of_parse(spec: EngineSpec, sentence: Sentence, parse: Record) -> Iterator[str]:
    if parse.sentence != sentence:
        yield "a parse must keep its sentence, with the same tokens"
    if parse.kind != spec.graphs:
        yield f"the parse is {parse.kind.noun}, but the spec's graphs is {spec.graphs!r}"
    if any(alignment.by_person for alignment in parse.alignments):
        yield "a parser's alignments must not be marked as a person's"
    try:
        written = read_graph(write_graph(parse.graph))
        if (set(written.nodes), set(written.edges)) != (set(parse.graph.nodes), set(parse.graph.edges)):
            yield "the graph must be the same once written and read"
    except AmrError as error:
        yield f"the graph cannot be written and read: {error}"
    if sure := parse.confidence:
        if not all(node in parse.graph for node in sure.nodes) or not set(sure.edges) <= set(parse.graph.edges):
            yield "confidences must be of the graph's own nodes and edges"
        if not all(0 <= value <= 1 for value in (*sure.nodes.values(), *sure.edges.values())):
            yield "confidences must be from 0 to 1"


def _of_generation(result: object) -> Iterator[str]:
    if not isinstance(result, Generation) or not result.candidates:
        yield "the result must be a Generation with a candidate"
        return
    texts = [candidate.text for candidate in result.candidates]
    if len(set(texts)) != len(texts) or not texts[0].strip():
        yield "candidates must differ, and the best must not be blank"
    if not all(math.isfinite(candidate.score) for candidate in result.candidates):
        yield "scores must be finite"


def _of_alignment(given: Record, aligned: Record) -> Iterator[str]:
    if (aligned.graph, aligned.sentence) != (given.graph, given.sentence):
        yield "an aligner must keep the graph and the sentence"
    if {each for each in aligned.alignments if each.by_person} != set(given.alignments):
        yield "an aligner must keep a person's alignments, and mark no other as a person's"


def _of_batches(engine: _AnyEngine, inputs: Sequence[Any], results: Sequence[Any]) -> Iterator[str]:
    if engine.run([]) != []:
        yield "run must give an empty list for an empty batch"
    bad = {"parse": tokenize(""), "generate": None, "align": Record(read_graph("(o / owl)"))}[engine.task]
    try:
        first, _, *others = engine.run([inputs[-1], bad, *inputs[-2::-1]])
    except Exception as error:
        yield f"a bad input must get an error in its place, but run raised or lost one: {error!r}"
        return
    if _contents([first, *others]) != _contents(results[::-1]):
        yield "an input's result must not depend on the rest of its batch, or on earlier runs"


def _of_saving(engine: _AnyEngine, inputs: Sequence[Any], results: Sequence[Any]) -> Iterator[str]:
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as parent:
        folder = Path(parent, "model")
        try:
            engine.save(folder)
            loaded = engine.load(folder)
        except ModelError as error:
            yield f"a trainable engine's model must be saved and loaded: {error}"
            return
        if _contents(loaded.run(inputs)) != _contents(results):
            yield "a model must give the same results once saved and loaded"


def _contents(results: Sequence[Any]) -> list[object]:
    """Without scores, whose last digits may depend on a batch's padding."""
    return [
        each.text if isinstance(each, Generation) else str(each) if isinstance(each, AmrError) else each
        for each in results
    ]


def _report(spec: EngineSpec, breaches: Sequence[str]) -> None:
    if breaches:
        raise AssertionError("\n- ".join([f"The {spec.name} engine breaks the contract:", *breaches]))
