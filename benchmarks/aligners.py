"""Score each aligner on LEAMR's development set, and compare their speeds on news sentences.

Usage: python benchmarks/aligners.py OPEN_DATA_FOLDER
"""

import sys
import time
from collections.abc import Iterable
from itertools import islice
from pathlib import Path

from amrcore.align import CombinedAligner, EmAligner, RuleAligner
from amrcore.formats import read_file, read_leamr
from amrcore.record import Record
from amrcore.score import alignment_f1


def _records(items: Iterable[object]) -> list[Record]:
    return [item for item in items if isinstance(item, Record)]


def main(data: Path) -> None:
    graphs = "\n".join(path.read_text(encoding="utf-8") for path in sorted(data.glob("amr/*/little-prince.amr")))
    labels = [path.read_text(encoding="utf-8") for path in sorted(data.glob("alignments/leamr-dev.*.json"))]
    gold = _records(read_leamr(graphs, labels, listed_only=True))
    news = _records(islice(read_file(data / "amr/silver/news.amr"), 500))

    print("engine    precision  recall    F1  time / rules' time")
    seconds = []
    for engine in (RuleAligner.load(), EmAligner.load(), CombinedAligner.load()):
        score = alignment_f1(_records(engine.run(gold)), gold)
        engine.run(news)  # fills the lemma cache, which the engines share
        started = time.process_time()
        engine.run(news)
        seconds.append(time.process_time() - started)
        print(
            f"{engine.name:9} {100 * score.precision:9.1f} {100 * score.recall:7.1f} {100 * score.f1:5.1f}"
            f" {seconds[-1] / seconds[0]:19.1f}"
        )


if __name__ == "__main__":
    main(Path(sys.argv[1]))
