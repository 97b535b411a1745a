"""A report as a file."""

import csv
import io
from collections.abc import Iterable, Iterator
from typing import Any

from amrweb.analysis.reading import Reading, Row
from amrweb.graphs.values import Json

TABLES = ("sentences", "scores", "facts")
_FORMULA_STARTS = tuple("=+-@＝＋－＠")
_RESULT_COLUMNS = ("value", "low", "high", "precision", "recall", "sentences", "signature")
_TEST_COLUMNS = ("difference", "low", "high", "p_value")
_SCALED = ("value", "low", "high", "difference")

_Cells = list[object]


def sentences_as_json(reading: Reading) -> list[Json]:
    """Each sentence with its gold graph, and with each evaluation's prediction, scores and facts."""
    gold = dict(reading.evaluations[0].outcomes.values_list("sentence", "gold__penman"))
    outputs = [dict(each.outcomes.values_list("sentence", "output")) for each in reading.evaluations]

    def results(row: Row) -> Iterator[Json]:
        for findings, output in zip(row.findings, outputs, strict=True):
            yield {
                "penman": (output.get(row.sentence) or {}).get("penman"),
                "text": findings.text,
                "error": findings.error,
                "scores": {name: findings.value(name) for name in findings.scores},
                "facts": [fact._asdict() for fact in findings.facts],
            }

    return [
        {
            **{name: getattr(row, name) for name in ("sentence", "position", "identifier", "text", "trained")},
            "length": row.findings[0].length,
            "size": row.findings[0].size,
            "gold": gold.get(row.sentence),
            "results": list(results(row)),
        }
        for row in reading.rows()
    ]


def as_csv(reading: Reading, table: str) -> str:
    """One of `TABLES`, with a line for each item and evaluation. Every score runs from 0 to 1.

    Its first mark tells Excel that it is UTF-8.
    """
    lines = {"sentences": _sentence_lines, "scores": _score_lines, "facts": _fact_lines}[table](reading)
    text = io.StringIO()
    # Every text is quoted, so that a spreadsheet that splits at semicolons finds no cell inside one.
    csv.writer(text, quoting=csv.QUOTE_NONNUMERIC).writerows([*map(_inert, cells)] for cells in lines)
    return f"\ufeff{text.getvalue()}"


def _inert(cell: object) -> object:
    """Keep a spreadsheet from taking text for a formula."""
    risky = isinstance(cell, str) and (cell.lstrip().startswith(_FORMULA_STARTS) or cell.startswith(("\t", "\r")))
    return f"'{cell}" if risky else cell


def _each_evaluation(reading: Reading, entries: Iterable[Any]) -> Iterator[tuple[_Cells, Any]]:
    for evaluation, entry in zip(reading.evaluations, entries, strict=True):
        yield [evaluation.pk, evaluation.label], entry


def _sentence_lines(reading: Reading) -> Iterator[_Cells]:
    scales = {score["name"]: score["scale"] for score in reading.report()["scores"]}
    about = ("sentence", "position", "identifier", "text", "length", "size", "trained")
    yield ["evaluation", "label", *about, *scales, "error", "generated", "predicted", "gold"]
    for row in sentences_as_json(reading):
        for who, result in _each_evaluation(reading, row["results"]):
            scores = (_fraction(result["scores"].get(name), scale) for name, scale in scales.items())
            yield [*who, *map(row.get, about), *scores, result["error"], result["text"], result["penman"], row["gold"]]


def _score_lines(reading: Reading) -> Iterator[_Cells]:
    yield [
        "evaluation",
        "label",
        "score",
        *_RESULT_COLUMNS,
        "difference",
        "difference_low",
        "difference_high",
        "p_value",
    ]
    report = reading.report()
    for score in report["scores"]:
        for side, (who, result) in enumerate(_each_evaluation(reading, score["results"])):
            test = (score["comparison"] if side else None) or {}
            figures = _cells(result or {}, _RESULT_COLUMNS, score["scale"])
            yield [*who, score["name"], *figures, *_cells(test, _TEST_COLUMNS, score["scale"])]
    for score in (report["links"] or {}).get("scores", ()):
        for who, result in _each_evaluation(reading, score["results"]):
            yield [*who, score["name"], *_cells(result or {}, (*_RESULT_COLUMNS, *_TEST_COLUMNS), 1)]


def _cells(figures: Json, columns: Iterable[str], scale: int) -> _Cells:
    return [_fraction(figures.get(name), scale) if name in _SCALED else figures.get(name) for name in columns]


def _fraction(value: float | None, scale: int) -> float | None:
    return None if value is None else value / scale


def _fact_lines(reading: Reading) -> Iterator[_Cells]:
    yield ["evaluation", "label", "kind", "gold", "predicted", "count"]
    for kind, table in reading.report()["facts"].items():
        for row in table["rows"]:
            for who, count in _each_evaluation(reading, row["counts"]):
                yield [*who, kind, row["gold"], row["predicted"], count]
