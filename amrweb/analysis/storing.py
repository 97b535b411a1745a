"""Findings to and from JSON. Stored rows hold these shapes, so keys may only be added."""

from collections.abc import Collection, Mapping

from amrcore.analysis import Fact, Findings
from amrcore.formats import read_graph, write_graph
from amrcore.record import Record
from amrcore.score import Counts, Score, TextScore
from amrweb.graphs import values
from amrweb.graphs.values import Json


def findings_to_json(findings: Findings) -> Json:
    """All that reports need, without the prediction itself and the signatures, which every sentence shares."""
    f_scores = {name: score for name, score in findings.scores.items() if isinstance(score, Score)}
    return {
        "main": next(iter(findings.scores)),
        "counts": {name: [s.total.matched, s.total.predicted, s.total.gold] for name, s in f_scores.items()},
        "unproven": [name for name, score in f_scores.items() if score.unproven],
        "statistics": {name: s.sentences[0] for name, s in findings.scores.items() if isinstance(s, TextScore)},
        "facts": findings.facts,
        "length": findings.length,
        "size": findings.size,
        "text": findings.text,
        "error": findings.error,
        "seconds": findings.seconds,
    }


def findings_from_json(stored: Json, signatures: Mapping[str, str], only: Collection[str] | None = None) -> Findings:
    """``only`` names the scores that are wanted besides the main one."""
    scores: dict[str, Score | TextScore] = {}
    for name in dict.fromkeys((stored["main"], *(signatures if only is None else only))):
        if name in stored["counts"]:
            unproven = (0,) if name in stored["unproven"] else ()
            scores[name] = Score((Counts(*stored["counts"][name]),), signatures[name], unproven)
        elif name in stored["statistics"]:
            scores[name] = TextScore.from_statistics([stored["statistics"][name]], signatures[name])
    facts = tuple(map(Fact._make, stored["facts"]))
    plain = {key: stored[key] for key in ("length", "size", "text", "error")}
    return Findings(scores=scores, facts=facts, seconds=stored.get("seconds"), **plain)


def record_to_json(record: Record | None) -> Json | None:
    if record is None:
        return None
    return {
        "penman": write_graph(record.graph),
        "text": record.sentence.text if record.sentence else None,
        "tokens": values.tokens_to_json(record.sentence) if record.sentence else [],
        "alignments": values.alignments_to_json(record.alignments),
    }


def record_from_json(stored: Json | None) -> Record | None:
    if stored is None:
        return None
    sentence = None if stored["text"] is None else values.sentence_from_json(stored["text"], stored["tokens"])
    return Record(read_graph(stored["penman"]), sentence, values.alignments_from_json(stored["alignments"]))
