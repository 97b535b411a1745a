"""How far the neural parser's confidences are from its accuracy, before and after calibration.

    python -m benchmarks.calibration [--test]

Each dev set is judged with a calibration fitted on the other half of every dev set, so never on its own sentences.
The test set is judged with the shipped calibration.
"""

import sys

from amrcore.calibration import Calibration, calibration_error, outcomes
from amrcore.graph import Graph
from amrcore.record import Record
from benchmarks._annotator import gold_records
from parsing.neural import NeuralParser

DEV_SETS = ("little-prince", "dialogue", "questions", "captions", "bio", "voice-queries")
Pairs = list[tuple[Record, Graph]]


def raw_parses(parser: NeuralParser, name: str) -> Pairs:
    gold = gold_records(name)
    parses = parser.run([record.require_sentence() for record in gold])
    return [(parse, record.graph) for parse, record in zip(parses, gold, strict=True) if isinstance(parse, Record)]


def report(name: str, pairs: Pairs, calibrated: list[Record]) -> None:
    judged = [outcomes(parse, gold) for parse, gold in pairs]
    cells = []
    for side, field in enumerate(("nodes", "edges")):
        before = [outcome for own in judged for outcome in own[side]]
        confidences = (value for parse in calibrated for value in getattr(parse.confidence, field).values())
        after = [old._replace(confidence=new) for old, new in zip(before, confidences, strict=True)]
        cells += [100 * calibration_error(each) for each in (before, after)]
    print(f"{name:22}", *(f"{cell:12.1f}" for cell in cells))


def main() -> None:
    parser = NeuralParser.load()
    shipped, parser._model.calibration = parser._model.calibration, None
    dev = {name: raw_parses(parser, f"dev/{name}") for name in DEV_SETS}
    halves = [[pair for pairs in dev.values() for pair in pairs[half::2]] for half in (1, 0)]
    others = [Calibration.fit(*zip(*half, strict=True)) for half in halves]
    print(
        f"{'Error, in points':22}",
        *(f"{title:>12}" for title in ("nodes, raw", "calibrated", "edges, raw", "calibrated")),
    )
    for name, pairs in dev.items():
        report(f"dev/{name}", pairs, [others[number % 2].apply(parse) for number, (parse, _) in enumerate(pairs)])
    if "--test" in sys.argv:
        pairs = raw_parses(parser, "test/little-prince")
        report("test/little-prince", pairs, [shipped.apply(parse) for parse, _ in pairs])


if __name__ == "__main__":
    main()
