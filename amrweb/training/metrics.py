"""How each task's engines are run on a corrected sentence, and scored against it."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Any

from amrcore.engine import Generation
from amrcore.errors import AmrError
from amrcore.formats import write_graph
from amrcore.record import Record
from amrcore.score import Score, TextScore, alignment_f1, arc_f1, chrf, smatch
from amrweb.engines import engine_spec
from amrweb.graphs import values
from amrweb.graphs.values import Json


@dataclass(frozen=True)
class Metric:
    """``score`` takes outputs, None where the engine failed, and the corrected records.

    It gives their score, and each sentence's from 0 to 1.
    """

    name: str
    given: Callable[[Record], Any]
    score: Callable[[Sequence[Any], Sequence[Record]], tuple[Score | TextScore, list[float]]]
    can_judge: Callable[[Record], bool] = lambda record: True


def _score_parses(parses: Sequence[Record | None], gold: Sequence[Record]) -> tuple[Score, list[float]]:
    score = smatch([parse.graph if parse else None for parse in parses], [record.graph for record in gold])
    return score, [counts.f1 for counts in score.sentences]


def _score_arcs(parses: Sequence[Record | None], gold: Sequence[Record]) -> tuple[Score, list[float]]:
    score = arc_f1(parses, gold)
    return score, [counts.f1 for counts in score.sentences]


def _score_texts(outputs: Sequence[Generation | None], gold: Sequence[Record]) -> tuple[TextScore, list[float]]:
    texts = [output.text if output else "" for output in outputs]
    references = [record.require_sentence().text for record in gold]
    return chrf(texts, references), [chrf([a], [b]).score / 100 for a, b in zip(texts, references, strict=True)]


def _score_alignments(outputs: Sequence[Record | None], gold: Sequence[Record]) -> tuple[Score, list[float]]:
    """Only on the nodes that a person aligned. The other spans are an earlier model's, and would favour it."""
    own, judged = [], []
    for output, record in zip(outputs, gold, strict=True):
        spans = tuple(span for span in record.concept_spans if span.by_person)
        nodes = {node for span in spans for node in span.nodes}
        found = tuple(span for span in output.concept_spans if nodes.intersection(span.nodes)) if output else ()
        own.append(replace(record, alignments=found))
        judged.append(replace(record, alignments=spans))
    score = alignment_f1(own, judged)
    return score, [counts.f1 for counts in score.sentences]


_METRICS = {
    "generate": Metric("chrf", lambda record: record.graph, _score_texts),
    "align": Metric(
        "alignment_f1",
        lambda record: replace(record, alignments=()),
        _score_alignments,
        lambda record: any(span.by_person for span in record.concept_spans),
    ),
}
_OF_PARSERS = Metric("smatch", Record.require_sentence, _score_parses)
_OF_WORD_GRAPHS = Metric("labelled_f1", Record.require_sentence, _score_arcs)


def metric_for(task: str, engine: str) -> Metric:
    return _METRICS.get(task) or (_OF_PARSERS if engine_spec(task, engine).amr else _OF_WORD_GRAPHS)


def output_to_json(output: Record | Generation | AmrError) -> Json:
    if isinstance(output, AmrError):
        return {"error": str(output)}
    if isinstance(output, Generation):
        return {"text": output.text}
    return {
        "penman": write_graph(output.graph),
        "tokens": values.tokens_to_json(output.require_sentence()),
        "alignments": values.alignments_to_json(output.alignments),
    }
