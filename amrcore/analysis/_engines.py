"""Running any engine on gold records, and analysing what it gives."""

from __future__ import annotations

import time
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from typing import Any

from amrcore.abilities.assistance import Assistant
from amrcore.abilities.introspection import Introspective
from amrcore.analysis._alignment import analyse_alignment
from amrcore.analysis._findings import Fact, Findings
from amrcore.analysis._generation import analyse_generation, with_smatch
from amrcore.analysis._parsing import analyse_parse
from amrcore.engine import Engine, Generation
from amrcore.english import tokenize
from amrcore.errors import AmrError, InputError
from amrcore.record import Record

_AnyEngine = Engine[Any, Any]
_Run = Callable[[list[Any]], Sequence[Any]]


def analyse_engine(
    engine: _AnyEngine, gold: Sequence[Record], *, parser: _AnyEngine | None = None, run: _Run | None = None
) -> list[Findings]:
    """Run a parser, generator or aligner on records with sentences, and give each one's findings.

    ``parser`` reads a generator's sentences back, for round-trip Smatch. A failure matches nothing.
    ``run`` stands in for the engine's own, such as ``Faithful(engine).run``.
    """
    sentences = [record.require_sentence() for record in gold]
    inputs: dict[str, list[Any]] = {
        "parse": sentences,
        "generate": [record.graph for record in gold],
        "align": [replace(record, alignments=()) for record in gold],
    }
    if engine.task not in inputs:
        raise InputError(f"Only parsers, generators and aligners can be analysed, not {engine.name}")
    if not all(map(engine.can_learn_from, gold)):
        raise InputError(f"The {engine.name} engine is for another kind of graph than these gold ones")
    found = []
    outputs = _outputs(run or engine.run, inputs[engine.task], timed=engine.task == "generate")
    for (output, seconds), record in zip(outputs, gold, strict=True):
        findings = analyse_output(
            engine.task, output.text if isinstance(output, Generation) else output, record, parser
        )
        if isinstance(engine, Assistant) and record.concept_spans:
            findings = with_smatch(findings, "given_gold_concepts", _given_gold_concepts(engine, record), record)
        if isinstance(engine, Introspective):
            findings = replace(findings, facts=(*findings.facts, *_decision_facts(engine, record)))
        found.append(replace(findings, seconds=seconds))
    return found


def analyse_output(task: str, output: Record | str | AmrError, gold: Record, parser: _AnyEngine | None) -> Findings:
    """Analyse a prediction from wherever it came.

    Args:
        task: ``parse``, ``generate`` or ``align``.
        output: The predicted record or sentence, or the error that stands in its place.
        gold: The right record, with its sentence.
        parser: One that reads a generated sentence back, for round-trip Smatch, or None.

    >>> from amrcore.formats import read
    >>> analyse_output("parse", *read("(c / cat)  (d / dog)"), None).scores["smatch"].f1
    0.5
    """
    record, text = output if isinstance(output, Record) else None, output if isinstance(output, str) else None
    if task == "generate":
        parsed = _parse(parser, text) if parser and text else None
        findings = analyse_generation(text, gold, parsed)
        if parser:
            findings = with_smatch(findings, "round_trip", parsed, gold)
            findings = with_smatch(findings, "reference_parse", _parse(parser, gold.require_sentence().text), gold)
    else:
        findings = (analyse_parse if task == "parse" else analyse_alignment)(record, gold)
    return replace(findings, error=str(output)) if isinstance(output, AmrError) else findings


def _outputs(run: _Run, inputs: list[Any], *, timed: bool) -> Iterator[tuple[Any, float | None]]:
    if not timed:
        yield from ((output, None) for output in run(inputs))
        return
    for item in inputs:
        started = time.process_time()
        (output,) = run([item])
        yield output, round(time.process_time() - started, 5)


def _decision_facts(engine: Introspective, gold: Record) -> Iterator[Fact]:
    decisions = engine.decisions(gold)
    for wanted, applied in decisions.transitions:
        yield Fact("right_transition" if wanted == applied else "wrong_transition", wanted, applied)
    for model, is_right in decisions.choices:
        yield Fact("right_choice" if is_right else "wrong_choice", model)


def _parse(parser: _AnyEngine, text: str) -> Record | None:
    (result,) = parser.run([tokenize(text)])
    return result if isinstance(result, Record) else None


def _given_gold_concepts(parser: Assistant, gold: Record) -> Record | None:
    """An edge that a person aligned would be kept as given, so only the concept spans are passed on."""
    spans = tuple(replace(span, edges=()) for span in gold.concept_spans)
    try:
        return parser.redo_edges(Record(gold.graph, gold.sentence, spans))
    except AmrError:
        return None
