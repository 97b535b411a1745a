"""The table of all the AMR parsers: Smatch and speed on the Little Prince test set, and their cards' dev scores.

python -m benchmarks.parsers
"""

import time

from amrcore.score import interval, smatch
from amrweb.engines import ENGINES, load_engine
from benchmarks._annotator import gold_records

DEV_SETS = ("little-prince", "bio", "dialogue", "questions", "captions")


def row(name: str) -> list[str]:
    parser, gold = load_engine("parse", name), gold_records("test/little-prince")
    # Loading and compiling are not timed, and other sentences leave no test sentence in a cache.
    parser.run([record.require_sentence() for record in gold_records("dev/little-prince")[:10]])
    started = time.process_time()
    parses = parser.run([record.require_sentence() for record in gold])
    rate = len(gold) / (time.process_time() - started)
    score = smatch([getattr(parse, "graph", None) for parse in parses], [record.graph for record in gold])
    ends = interval(score)
    dev = (f"{100 * parser.card.dev_scores[f'smatch/{corpus}']:.1f}" for corpus in DEV_SETS)
    return [name, f"{100 * score.f1:.1f} ({100 * ends.low:.1f} to {100 * ends.high:.1f})", *dev, f"{rate:.0f}"]


def main() -> None:
    print(" | ".join(("parser", "test", *DEV_SETS, "sentences a second")))
    for entry in ENGINES:
        if entry.task == "parse" and entry.amr:
            print(" | ".join(row(entry.name)), flush=True)


if __name__ == "__main__":
    main()
