"""Many sentences' findings as scores, charts and tables, for one system or for two side by side."""

from __future__ import annotations

from bisect import bisect_right
from collections import Counter, defaultdict
from collections.abc import Callable, Sequence
from statistics import median
from typing import Any

from amrcore.analysis._findings import Findings, corpus_score, score_value
from amrcore.errors import InputError
from amrcore.score import TITLES, Score, TextScore, interval, paired_test

_Json = dict[str, Any]
_Systems = Sequence[Sequence[Findings]]

_LENGTH_STARTS = (0, 6, 11, 16, 21, 31, 41)
_SIZE_STARTS = (0, 4, 7, 11, 16, 21, 31)
_ALSO_CHARTED = ("bleu",)


def summarize(first: Sequence[Findings], second: Sequence[Findings] | None = None) -> _Json:
    """Sum up one system's findings, or two systems' on the same sentences. docs/api/analysis.md shows the result.

    It is plain JSON data. Each list of ``results`` or ``counts`` has an entry for each system.
    """
    systems = [first] if second is None else [first, second]
    if second is not None and len(first) != len(second):
        raise InputError(f"Two systems need the same sentences, but one has {len(first)} and the other {len(second)}")
    names = list(dict.fromkeys(name for system in systems for findings in system for name in findings.scores))
    scores = [_score(systems, name) for name in sorted(names, key=list(TITLES).index)]
    main = names[0] if names else ""
    charted = [main, *(name for name in names[1:] if name in _ALSO_CHARTED)]
    gains = [(b.value(main) or 0) - (a.value(main) or 0) for a, b in zip(first, second or first, strict=True)]
    return {
        "sentences": len(first),
        "main": main,
        "scores": scores,
        "better": sum(gain > 0 for gain in gains),
        "worse": sum(gain < 0 for gain in gains),
        "by_length": _groups(systems, charted, _LENGTH_STARTS, lambda findings: findings.length),
        "by_size": _groups(systems, charted, _SIZE_STARTS, lambda findings: findings.size),
        "facts": _facts(systems),
    }


def _score(systems: _Systems, name: str) -> _Json:
    scores = [_scored(system, name) for system in systems]
    any_score = next(filter(None, (corpus_score(system, name) for system in systems)))
    comparison = None
    if len(scores) == 2 and scores[0] and scores[1] and scores[0].signature == scores[1].signature:
        test = paired_test(scores[0], scores[1])
        comparison = {**test._asdict(), "signature": test.signature}
    return {
        "name": name,
        "title": TITLES[name],
        "scale": 100 if isinstance(any_score, TextScore) else 1,
        "results": [*map(_result, scores)],
        "comparison": comparison,
    }


def _scored(system: Sequence[Findings], name: str) -> Score | TextScore | None:
    score = corpus_score(system, name)
    # In a file without alignments, only the unreadable graphs would count.
    if name == "concept_spans" and isinstance(score, Score) and not score.total.predicted:
        return None
    return score if score and score_value(score) is not None else None


def _result(score: Score | TextScore | None) -> _Json | None:
    if score is None:
        return None
    ends = interval(score)
    result = {"value": score_value(score), **ends._asdict(), "signature": f"{score.signature} {ends.signature}"}
    if isinstance(score, TextScore):
        return {**result, "sentences": len(score.sentences)}
    return {
        **result,
        "sentences": sum(not counts.empty for counts in score.sentences),
        **{measure: getattr(score, measure) for measure in ("precision", "recall")},
        **{side: getattr(score.total, side) for side in ("matched", "predicted", "gold")},
        "unproven": len(score.unproven),
    }


def _groups(
    systems: _Systems, names: Sequence[str], starts: Sequence[int], measure: Callable[[Findings], int]
) -> list[_Json]:
    def results(name: str, indexes: Sequence[int]) -> list[_Json | None]:
        return [_result(_scored([system[index] for index in indexes], name)) for system in systems]

    def seconds(system: Sequence[Findings], indexes: Sequence[int]) -> float | None:
        """The median, since the first graph pays for what is loaded late."""
        times = [time for index in indexes if (time := system[index].seconds) is not None]
        return median(times) if times else None

    members = defaultdict(list)
    for index, findings in enumerate(systems[0]):
        members[bisect_right(starts, measure(findings)) - 1].append(index)
    return [
        {
            "least": starts[group],
            "most": starts[group + 1] - 1 if group + 1 < len(starts) else None,
            "sentences": len(indexes),
            "scores": {name: results(name, indexes) for name in names},
            "seconds": [seconds(system, indexes) for system in systems],
        }
        for group, indexes in sorted(members.items())
    ]


def _facts(systems: _Systems) -> dict[str, _Json]:
    """By kind, the commonest first."""
    counters = [Counter(fact for findings in system for fact in findings.facts) for system in systems]
    tables: dict[str, _Json] = {}
    for fact in sorted(set().union(*counters), key=lambda fact: (-sum(each[fact] for each in counters), fact)):
        table = tables.setdefault(fact.kind, {"counts": [0] * len(systems), "distinct": 0, "rows": []})
        counts = [each[fact] for each in counters]
        table["counts"] = [total + count for total, count in zip(table["counts"], counts, strict=True)]
        table["distinct"] += 1
        table["rows"].append({"gold": fact.gold, "predicted": fact.predicted, "counts": counts})
    return dict(sorted(tables.items()))
