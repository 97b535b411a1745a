"""Parsing, generating and aligning.

Given one item, a function gives its result or raises its error. Given many, it gives a result or an error for each,
in order.
"""

from __future__ import annotations

import logging
from collections.abc import Callable, Iterable, Iterator, Sized
from functools import lru_cache, partial
from pathlib import Path
from typing import Any, overload

from amrcore.engine import Engine
from amrcore.english import tokenize
from amrcore.errors import AmrError
from amrcore.graph_kind import GraphKind
from amrcore.record import Record
from amrcore.sentence import Sentence
from amrweb._cores import Run, with_results
from amrweb._examples import with_examples
from amrweb._library._inputs import (
    AnyPath,
    GraphLike,
    as_graph,
    as_record,
    as_sentence,
    is_instance,
    is_single,
    or_raise,
)
from amrweb._library._spans import on_tokens, sentence_of, sentence_spans
from amrweb._meaning import meaning_check
from amrweb._wiki import wikifier
from amrweb.engines import engine_spec, load_engine
from generation.faithful import CheckedGeneration, Faithful

_logger = logging.getLogger("amrweb._library")


@overload
def parse(
    sentences: str | Sentence | Record,
    /,
    *,
    engine: str | None = None,
    model: AnyPath | None = None,
    wiki: bool = False,
    examples: Iterable[Record] | None = None,
    jobs: int = 1,
) -> Record: ...
@overload
def parse(
    sentences: Iterable[Any],
    /,
    *,
    engine: str | None = None,
    model: AnyPath | None = None,
    wiki: bool = False,
    examples: Iterable[Record] | None = None,
    jobs: int = 1,
) -> list[Record | AmrError]: ...
def parse(
    sentences: Any,
    /,
    *,
    engine: str | None = None,
    model: AnyPath | None = None,
    wiki: bool = False,
    examples: Iterable[Record] | None = None,
    jobs: int = 1,
) -> Any:
    """Parse a sentence, or each of many.

    Args:
        sentences: One or many, each as text, a record or a spaCy span. A list among many is a sentence's tokens.
            A spaCy document by itself stands for its sentences, and among many it is one sentence.
        engine: An engine's name. By default the model's own, or ``neural``.
        model: A folder that ``amrweb train`` wrote, in place of the shipped model.
        wiki: Give each name a ``:wiki`` link.
        examples: Records for a language model, which is shown those most like each input.
        jobs: How many processes share a long input. The results are the same for any number.

    Returns:
        A record with the graph, alignments and confidences. For many, a list with a record or an error for each.

    >>> print(parse("Owls hunt mice.").graph)
    (h / hunt-01
        :ARG0 (o / owl)
        :ARG1 (m / mouse))
    >>> [record.sentence.words for record in parse([["Owls", "hunt"], "Mice hide."])]
    [('Owls', 'hunt'), ('Mice', 'hide', '.')]
    """
    if isinstance(sentences, list | tuple) and _looks_like_tokens(sentences):
        _logger.warning("Each string of a list is parsed as a sentence: give one sentence's tokens as [tokens]")
    results = iterparse(sentences, engine=engine, model=model, wiki=wiki, examples=examples, jobs=jobs)
    return _one_or_all(results, sentences)


def iterparse(
    sentences: Iterable[Any],
    /,
    *,
    engine: str | None = None,
    model: AnyPath | None = None,
    wiki: bool = False,
    examples: Iterable[Record] | None = None,
    jobs: int = 1,
) -> Iterator[Record | AmrError]:
    """Yield a record or an error for each sentence, in order, without holding them all.

    Args:
        sentences: Any iterable of what `parse` takes, such as an open file. It may be endless.
        engine: An engine's name. By default the model's own, or ``neural``.
        model: A folder that ``amrweb train`` wrote, in place of the shipped model.
        wiki: Give each name a ``:wiki`` link.
        examples: Records for a language model, which is shown those most like each input.
        jobs: How many processes share a long input. The results are the same for any number.

    >>> from itertools import count
    >>> records = iterparse(f"I saw {number} owls." for number in count(2))
    >>> next(records).graph["o:quant"].label
    '2'
    """
    parser = _engine("parse", engine, model)
    load = partial(parser_run, engine, model, wiki, _listed(examples))
    if is_instance(sentences, "spacy.tokens", "Doc"):
        sentences = sentence_spans(sentences)
    prepare = partial(_sentence_and_tokens, has_own_tokens=parser.graph_kind is GraphKind.WORDS)
    items, jobs = _prepared(sentences, prepare), _jobs("parse", parser.name, jobs)
    is_sent_whole = _is_sent_whole(sentences, "parse", parser.name)
    results = with_results(load(), items, lambda item: item[0], jobs=jobs, reload=load, full_batches=is_sent_whole)
    return (
        on_tokens(result, item[1]) if isinstance(result, Record) and item[1] else result for item, result in results
    )


def parser_run(engine: str | None, model: AnyPath | None, wiki: bool, examples: list[Record] | None) -> Run:
    """The function from a batch of sentences to their records or errors."""
    parser = with_examples(_engine("parse", engine, model), examples)
    if not wiki:
        return parser.run
    wikify = wikifier(parser)
    return lambda batch: [each if isinstance(each, AmrError) else wikify(each) for each in parser.run(batch)]


def _sentence_and_tokens(item: Any, has_own_tokens: bool) -> tuple[Sentence, Sentence | None]:
    """What the parser reads, and the tokens that its alignments are then to be moved to."""
    if not is_instance(item, "spacy.tokens", "Span", "Doc"):
        return as_sentence(item), None
    return (sentence_of(item, spaces=False), None) if has_own_tokens else (tokenize(item.text), sentence_of(item))


def _looks_like_tokens(items: list[Any] | tuple[Any, ...]) -> bool:
    are_words = all(isinstance(item, str) and " " not in item for item in items)
    return are_words and len(items) > 2 and not any(item[:-1] and item[-1] in ".?!" for item in items)


@overload
def generate(  # type: ignore[overload-overlap]
    graphs: GraphLike,
    /,
    *,
    engine: str | None = None,
    model: AnyPath | None = None,
    tense: str | None = None,
    round_trip: bool = False,
    check_meaning: bool = True,
    examples: Iterable[Record] | None = None,
    jobs: int = 1,
) -> str: ...
@overload
def generate(
    graphs: Iterable[GraphLike | AmrError],
    /,
    *,
    engine: str | None = None,
    model: AnyPath | None = None,
    tense: str | None = None,
    round_trip: bool = False,
    check_meaning: bool = True,
    examples: Iterable[Record] | None = None,
    jobs: int = 1,
) -> list[str | AmrError]: ...
def generate(
    graphs: Any,
    /,
    *,
    engine: str | None = None,
    model: AnyPath | None = None,
    tense: str | None = None,
    round_trip: bool = False,
    check_meaning: bool = True,
    examples: Iterable[Record] | None = None,
    jobs: int = 1,
) -> Any:
    """Give the English for a graph, or for each of many.

    If a sentence may not say what its graph says, that is logged as a warning. `realise` gives it as a value instead.

    Args:
        graphs: One or many, each as PENMAN text, a record or its dict, or a graph of ours, `penman` or `networkx`.
        engine: An engine's name. By default the model's own, or ``neural``.
        model: A folder that ``amrweb train`` wrote, in place of the shipped model.
        tense: ``past``, ``present`` or ``future``. A graph has none, so by default the engine guesses.
        round_trip: Prefer the sentences that the default parser reads back best.
        check_meaning: Have the default parser read each sentence, to rank the candidates and to warn.
        examples: Records for a language model, which is shown those most like each input.
        jobs: How many processes share a long input. The results are the same for any number.

    Returns:
        The most faithful sentence. For many, a list with a sentence or an error for each.

    >>> generate("(s / sleep-01 :ARG0 (c / cat))", tense="past")
    'The cat slept.'
    """
    return _one_or_all(
        map(
            _text_with_warnings,
            _realised(graphs, engine, model, tense, round_trip, check_meaning, _listed(examples), jobs),
        ),
        graphs,
    )


def itergenerate(
    graphs: Iterable[GraphLike | AmrError],
    /,
    *,
    engine: str | None = None,
    model: AnyPath | None = None,
    tense: str | None = None,
    round_trip: bool = False,
    check_meaning: bool = True,
    examples: Iterable[Record] | None = None,
    jobs: int = 1,
) -> Iterator[str | AmrError]:
    """Yield a sentence or an error for each graph, in order, without holding them all.

    Args:
        graphs: Any iterable of what `generate` takes. It may be endless.
        engine: An engine's name. By default the model's own, or ``neural``.
        model: A folder that ``amrweb train`` wrote, in place of the shipped model.
        tense: ``past``, ``present`` or ``future``. A graph has none, so by default the engine guesses.
        round_trip: Prefer the sentences that the default parser reads back best.
        check_meaning: Have the default parser read each sentence, to rank the candidates and to warn.
        examples: Records for a language model, which is shown those most like each input.
        jobs: How many processes share a long input. The results are the same for any number.

    >>> list(itergenerate(iterparse(["The cat slept."]), tense="future"))
    ['The cat will sleep.']
    """
    return map(
        _text_with_warnings, _realised(graphs, engine, model, tense, round_trip, check_meaning, _listed(examples), jobs)
    )


def _text_with_warnings(generation: CheckedGeneration | AmrError) -> str | AmrError:
    if isinstance(generation, AmrError):
        return generation
    for warning in generation.warnings:
        _logger.warning("“%s” %s", generation.text, warning)
    return generation.text


@overload
def realise(  # type: ignore[overload-overlap]
    graphs: GraphLike,
    /,
    *,
    engine: str | None = None,
    model: AnyPath | None = None,
    tense: str | None = None,
    round_trip: bool = False,
    check_meaning: bool = True,
    examples: Iterable[Record] | None = None,
    jobs: int = 1,
) -> CheckedGeneration: ...
@overload
def realise(
    graphs: Iterable[GraphLike | AmrError],
    /,
    *,
    engine: str | None = None,
    model: AnyPath | None = None,
    tense: str | None = None,
    round_trip: bool = False,
    check_meaning: bool = True,
    examples: Iterable[Record] | None = None,
    jobs: int = 1,
) -> list[CheckedGeneration | AmrError]: ...
def realise(
    graphs: Any,
    /,
    *,
    engine: str | None = None,
    model: AnyPath | None = None,
    tense: str | None = None,
    round_trip: bool = False,
    check_meaning: bool = True,
    examples: Iterable[Record] | None = None,
    jobs: int = 1,
) -> Any:
    """Generate as `generate` does, and give all that is known of the result.

    Args:
        graphs: One or many, each as PENMAN text, a record or its dict, or a graph of ours, `penman` or `networkx`.
        engine: An engine's name. By default the model's own, or ``neural``.
        model: A folder that ``amrweb train`` wrote, in place of the shipped model.
        tense: ``past``, ``present`` or ``future``. A graph has none, so by default the engine guesses.
        round_trip: Prefer the sentences that the default parser reads back best.
        check_meaning: Have the default parser read each sentence, to rank the candidates and to warn.
        examples: Records for a language model, which is shown those most like each input.
        jobs: How many processes share a long input. The results are the same for any number.

    Returns:
        The best ``text``, all the ``candidates``, and the ``warnings``, from the ``coverage`` and the ``meaning``.
        For many, a list with that or an error for each.

    >>> result = realise("(s / sleep-01 :ARG0 (c / cat))", tense="past")
    >>> result.text, list(result.warnings), len(result.candidates) > 1
    ('The cat slept.', [], True)
    """
    return _one_or_all(
        _realised(graphs, engine, model, tense, round_trip, check_meaning, _listed(examples), jobs), graphs
    )


def _realised(
    graphs: Any,
    engine: str | None,
    model: AnyPath | None,
    tense: str | None,
    round_trip: bool,
    check_meaning: bool,
    examples: list[Record] | None,
    jobs: int,
) -> Iterator[CheckedGeneration | AmrError]:
    load = partial(_generator_run, engine, model, tense, round_trip, check_meaning, examples)
    jobs, is_sent_whole = _jobs("generate", engine, jobs), _is_sent_whole(graphs, "generate", engine)
    results = with_results(load(), _prepared(graphs, as_graph), jobs=jobs, reload=load, full_batches=is_sent_whole)
    return (result for _, result in results)


def _generator_run(
    engine: str | None,
    model: AnyPath | None,
    tense: str | None,
    round_trip: bool,
    check_meaning: bool,
    examples: list[Record] | None,
) -> Run:
    parser = _engine("parse", None, None).run if round_trip else None
    generator = with_examples(_engine("generate", engine, model), examples)
    meaning = meaning_check(engine, lambda task: _engine(task, None, None)) if check_meaning else None
    return Faithful(generator, tense=tense, parse=parser, meaning=meaning).run


@overload
def align(  # type: ignore[overload-overlap]
    records: GraphLike,
    /,
    *,
    engine: str | None = None,
    model: AnyPath | None = None,
) -> Record: ...
@overload
def align(
    records: Iterable[GraphLike | AmrError],
    /,
    *,
    engine: str | None = None,
    model: AnyPath | None = None,
) -> list[Record | AmrError]: ...
def align(
    records: Any,
    /,
    *,
    engine: str | None = None,
    model: AnyPath | None = None,
) -> Any:
    r"""Align a graph's nodes to the words of its sentence, or those of each of many. A person's alignments stay.

    Args:
        records: One or many, each as a record, or as PENMAN text or a `penman` graph with a ``# ::snt`` line.
        engine: ``combined``, which is the default, ``rules`` or ``em``.
        model: A folder that ``amrweb train`` wrote, in place of the shipped model.

    Returns:
        The record with its alignments. For many, a list with a record or an error for each.

    >>> record = align("# ::snt Owls hunt.\n(h / hunt-01 :ARG0 (o / owl))")
    >>> sorted((span.tokens, span.nodes) for span in record.concept_spans)
    [((0,), ('o',)), ((1,), ('h',))]
    """
    results = with_results(_engine("align", engine, model).run, _prepared(records, as_record))
    return _one_or_all((result for _, result in results), records)


def _prepared(given: Any, prepare: Callable[[Any], object]) -> Iterator[Any]:
    for item in [given] if is_single(given) else given:
        try:
            yield prepare(item)
        except AmrError as error:
            yield error


def _one_or_all(results: Iterable[Any], given: object) -> Any:
    every = list(results)
    return or_raise(every[0]) if is_single(given) else every


def _listed(examples: Iterable[Record] | None) -> list[Record] | None:
    return None if examples is None else list(examples)


def _jobs(task: str, engine: str | None, jobs: int) -> int:
    if jobs < 1:
        raise AmrError(f"jobs must be 1 or more, not {jobs}")
    return 1 if engine_spec(task, engine).remote else jobs  # the operator's file says how many requests go at once


def _is_sent_whole(items: object, task: str, engine: str | None) -> bool:
    """A server gains from whole batches, and a list has nothing to wait for."""
    return isinstance(items, Sized) and bool(engine_spec(task, engine).remote)


def _engine(task: str, name: str | None, model: AnyPath | None) -> Engine[Any, Any]:
    if engine_spec(task, name).remote:  # each call finds out for itself whether the server is down
        return load_engine(task, name, model)
    folder = None if model is None else Path(model).absolute()
    # Saving a model replaces its folder, so a retrained one is loaded afresh.
    return _load(task, name, folder, folder.stat().st_mtime_ns if folder and folder.exists() else None)


@lru_cache(maxsize=6)
def _load(task: str, name: str | None, folder: Path | None, modified: int | None) -> Engine[Any, Any]:
    return load_engine(task, name, folder)
