"""The names that ``import amrweb`` offers.

`parse`, `generate`, `realise` and `align` take one item and give its result or raise its error. Given many,
they give a list with a result or an error for each, in order.
"""

from __future__ import annotations

import logging
from collections.abc import Callable, Iterable
from dataclasses import replace
from functools import lru_cache
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any, overload

from amrcore import formats
from amrcore.engine import Engine
from amrcore.english import tokenize
from amrcore.errors import AmrError, InputError
from amrcore.graph import Graph
from amrcore.record import Record
from amrcore.sentence import Sentence
from amrweb._examples import with_examples
from amrweb._meaning import meaning_check
from amrweb._wiki import wikifier
from amrweb.engines import engine_spec, load_engine
from generation.faithful import CheckedGeneration, Faithful

if TYPE_CHECKING:
    from amrcore.score import Comparison, Interval, Score, TextScore

_logger = logging.getLogger(__name__)

_Path = str | PathLike[str]
_GraphLike = str | Graph | Record


@overload
def parse(  # type: ignore[overload-overlap]
    sentences: str | Sentence,
    /,
    *,
    engine: str | None = None,
    model: _Path | None = None,
    wiki: bool = False,
    examples: Iterable[Record] | None = None,
) -> Record: ...
@overload
def parse(
    sentences: Iterable[str | Sentence],
    /,
    *,
    engine: str | None = None,
    model: _Path | None = None,
    wiki: bool = False,
    examples: Iterable[Record] | None = None,
) -> list[Record | AmrError]: ...
def parse(
    sentences: Any,
    /,
    *,
    engine: str | None = None,
    model: _Path | None = None,
    wiki: bool = False,
    examples: Iterable[Record] | None = None,
) -> Any:
    """Parse a sentence, or each of many, to a record with its graph and alignments. ``wiki`` adds ``:wiki``.

    A language model is shown those of the ``examples`` that are most like each sentence.
    """
    parser = with_examples(_engine("parse", engine, model), examples)
    finish = wikifier(parser) if wiki else lambda record: record
    parsed = _run(parser, sentences, _as_sentence)
    if isinstance(parsed, Record):
        return finish(parsed)
    return [result if isinstance(result, AmrError) else finish(result) for result in parsed]


@overload
def generate(  # type: ignore[overload-overlap]
    graphs: _GraphLike,
    /,
    *,
    engine: str | None = None,
    model: _Path | None = None,
    tense: str | None = None,
    round_trip: bool = False,
    check_meaning: bool = True,
    examples: Iterable[Record] | None = None,
) -> str: ...
@overload
def generate(
    graphs: Iterable[_GraphLike],
    /,
    *,
    engine: str | None = None,
    model: _Path | None = None,
    tense: str | None = None,
    round_trip: bool = False,
    check_meaning: bool = True,
    examples: Iterable[Record] | None = None,
) -> list[str | AmrError]: ...
def generate(
    graphs: Any,
    /,
    *,
    engine: str | None = None,
    model: _Path | None = None,
    tense: str | None = None,
    round_trip: bool = False,
    check_meaning: bool = True,
    examples: Iterable[Record] | None = None,
) -> Any:
    """The English for a graph, or for each of many. A graph may be PENMAN text or a record.

    If a sentence may not say what its graph says, that is logged as a warning. `realise` gives it as a value instead.
    With ``check_meaning``, the default parser reads each sentence to see who did what, and to choose among candidates.
    """
    generated = realise(
        graphs,
        engine=engine,
        model=model,
        tense=tense,
        round_trip=round_trip,
        check_meaning=check_meaning,
        examples=examples,
    )
    if isinstance(generated, CheckedGeneration):
        return _text_with_warnings(generated)
    return [result if isinstance(result, AmrError) else _text_with_warnings(result) for result in generated]


def _text_with_warnings(generation: CheckedGeneration) -> str:
    for warning in generation.warnings:
        _logger.warning("“%s” %s", generation.text, warning)
    return generation.text


@overload
def realise(  # type: ignore[overload-overlap]
    graphs: _GraphLike,
    /,
    *,
    engine: str | None = None,
    model: _Path | None = None,
    tense: str | None = None,
    round_trip: bool = False,
    check_meaning: bool = True,
    examples: Iterable[Record] | None = None,
) -> CheckedGeneration: ...
@overload
def realise(
    graphs: Iterable[_GraphLike],
    /,
    *,
    engine: str | None = None,
    model: _Path | None = None,
    tense: str | None = None,
    round_trip: bool = False,
    check_meaning: bool = True,
    examples: Iterable[Record] | None = None,
) -> list[CheckedGeneration | AmrError]: ...
def realise(
    graphs: Any,
    /,
    *,
    engine: str | None = None,
    model: _Path | None = None,
    tense: str | None = None,
    round_trip: bool = False,
    check_meaning: bool = True,
    examples: Iterable[Record] | None = None,
) -> Any:
    """Generate as `generate` does, and give each graph's candidates, the most faithful first.

    A result has the best ``text``, its ``warnings``, and the ``coverage`` and ``meaning`` that those come from.
    """
    parser = _engine("parse", None, None).run if round_trip else None
    generator = with_examples(_engine("generate", engine, model), examples)
    meaning = meaning_check(engine, lambda task: _engine(task, None, None)) if check_meaning else None
    return _run(Faithful(generator, tense=tense, parse=parser, meaning=meaning), graphs, _as_graph)


@overload
def align(  # type: ignore[overload-overlap]
    records: str | Record, /, *, engine: str | None = None, model: _Path | None = None
) -> Record: ...
@overload
def align(
    records: Iterable[str | Record], /, *, engine: str | None = None, model: _Path | None = None
) -> list[Record | AmrError]: ...
def align(records: Any, /, *, engine: str | None = None, model: _Path | None = None) -> Any:
    """Align a record's graph to its sentence, or each of many. A record may be text with a ``# ::snt`` line."""
    return _run(_engine("align", engine, model), records, _as_record)


def score(
    predicted: _GraphLike | Iterable[_GraphLike | AmrError],
    gold: _GraphLike | Iterable[_GraphLike],
    *,
    keep_wiki: bool = False,
) -> Score:
    """Smatch of one graph against another, or of two lists paired by position. A failed parse matches nothing.

    A faulty record from `amrcore.formats.read` is scored for what it has. Word graphs get their labelled F1.
    """
    from amrcore.score import smatch
    from amrweb._arc_scores import arc_scores

    predictions = [_as_prediction(item) for item in _as_list(predicted)]
    references = [_as_record(item) for item in _as_list(gold)]
    if scores := arc_scores(predictions, references):
        return scores["labelled"]
    graphs = [record.graph if record else None for record in predictions]
    return smatch(graphs, [record.graph for record in references], keep_wiki=keep_wiki)


def score_all(
    predicted: _GraphLike | Iterable[_GraphLike | AmrError],
    gold: _GraphLike | Iterable[_GraphLike],
    *,
    keep_wiki: bool = False,
) -> dict[str, Score]:
    """As `score`, but with the fine-grained scores and concept-span F1 too, by name.

    Two of them need gold alignments. The shipped aligner supplies those that are missing, and their signatures say so.
    """
    from amrcore.score import concept_span_f1, fine_grained
    from amrweb._arc_scores import arc_scores

    predictions = [_as_prediction(item) for item in _as_list(predicted)]
    references = [_as_record(item) for item in _as_list(gold)]
    if of_word_graphs := arc_scores(predictions, references):
        return of_word_graphs
    bare = [index for index, record in enumerate(references) if record.sentence and not record.concept_spans]
    for index, aligned in zip(bare, align([references[index] for index in bare]) if bare else (), strict=True):
        if isinstance(aligned, Record):
            references[index] = aligned
    scores = fine_grained(predictions, references, keep_wiki=keep_wiki)
    scores["concept_spans"] = concept_span_f1(predictions, references)
    for name in ("np_only", "concept_spans") if bare else ():
        scores[name] = replace(scores[name], signature=f"{scores[name].signature}|aligner:shipped")
    return scores


def interval(score: Score | TextScore) -> Interval:
    """A score's 95% bootstrap interval."""
    from amrcore.score import interval

    return interval(score)


def paired_test(first: Score | TextScore, second: Score | TextScore) -> Comparison:
    """The second score minus the first, on the same sentences, with its interval and p-value."""
    from amrcore.score import paired_test

    return paired_test(first, second)


def read(path: _Path) -> list[Record]:
    """The records of an AMR file in any format. The first bad one raises `InputError`."""
    return [_or_raise(item) for item in formats.read_file(path)]


def write(records: Record | Iterable[Record | AmrError], path: _Path | None = None, *, format: str = "penman") -> str:
    """The text of an AMR file, also saved as UTF-8 if there is a path. An error among the records is raised."""
    text = "".join(formats.write([_as_record(item) for item in _as_list(records)], format))
    if path is not None:
        Path(path).write_bytes(text.encode())
    return text


def _run(engine: Engine[Any, Any] | Faithful, given: Any, prepare: Callable[[Any], object]) -> Any:
    inputs: list[Any] = []
    for item in _as_list(given):
        try:
            inputs.append(prepare(item))
        except AmrError as error:
            inputs.append(error)
    outputs = iter(engine.run([item for item in inputs if not isinstance(item, AmrError)]))
    results = [item if isinstance(item, AmrError) else next(outputs) for item in inputs]
    return _or_raise(results[0]) if _is_single(given) else results


def _is_single(given: object) -> bool:
    return isinstance(given, str | bytes) or not isinstance(given, Iterable)


def _as_list(given: Any) -> list[Any]:
    return [given] if _is_single(given) else list(given)


def _or_raise(item: Any) -> Any:
    if isinstance(item, AmrError):
        raise item
    return item


def _as_sentence(item: object) -> Sentence:
    if isinstance(item, str):
        return tokenize(item)
    if isinstance(item, Sentence):
        return item
    raise item if isinstance(item, AmrError) else InputError(f"Expected a sentence, not {type(item).__name__}")


def _as_record(item: object) -> Record:
    if isinstance(item, str):
        records = [_or_raise(record) for record in formats.read(item)]
        if len(records) != 1:
            raise InputError(f"Expected the text of one graph, but it holds {len(records)}")
        item = records[0]
    if isinstance(item, Record):
        return item
    if isinstance(item, Graph):
        return Record(item)
    raise item if isinstance(item, AmrError) else InputError(f"Expected a graph, not {type(item).__name__}")


def _as_prediction(item: object) -> Record | None:
    if isinstance(item, InputError):
        return item.salvaged
    return None if isinstance(item, AmrError) else _as_record(item)


def _as_graph(item: object) -> Graph:
    return _as_record(item).graph


def _engine(task: str, name: str | None, model: _Path | None) -> Engine[Any, Any]:
    if engine_spec(task, name).remote:  # each call finds out for itself whether the server is down
        return load_engine(task, name, model)
    folder = None if model is None else Path(model).absolute()
    # Saving a model replaces its folder, so a retrained one is loaded afresh.
    return _load(task, name, folder, folder.stat().st_mtime_ns if folder and folder.exists() else None)


@lru_cache(maxsize=6)
def _load(task: str, name: str | None, folder: Path | None, modified: int | None) -> Engine[Any, Any]:
    return load_engine(task, name, folder)
