"""Measure the sbmt parser: the paper's ablation table, speed against beam, training memory, and corrections.

Usage: python benchmarks/sbmt.py ablation|speed|memory|corrections OPEN_DATA_FOLDER
"""

import random
import resource
import sys
import time
from collections.abc import Sequence
from concurrent.futures import ProcessPoolExecutor
from itertools import islice
from pathlib import Path
from typing import Any

from amrcore.align import CombinedAligner
from amrcore.engine import Training
from amrcore.formats import read_file
from amrcore.record import Record
from amrcore.score import Score, interval, smatch
from parsing.sbmt import SbmtParser

# Table 2 of Pust et al. 2015. Each row keeps the changes of those above it.
_BASELINE = {"relabelling": False, "reordering": False, "amr_model": False, "special_rules": False, "categories": False}
_ROWS: dict[str, dict[str, Any]] = {
    "flat trees": {**_BASELINE, "restructuring": "flat", "alignments": ["em"]},
    "concept restructuring": {"restructuring": "concept"},
    "role restructuring": {"restructuring": "role"},
    "+ string relabelling": {"relabelling": True},
    "+ reordering": {"reordering": True},
    "+ AMR language model": {"amr_model": True},
    "+ date, number and name rules": {"special_rules": True},
    "+ semantic categories": {"categories": True},
    "rule-based alignments": {"alignments": ["rules"]},
    "rule-based + unsupervised alignments": {"alignments": ["rules", "em"]},
    "combined + unsupervised alignments": {"alignments": ["combined", "em"]},
    "the same, tuned for BLEU": {"objective": "bleu"},
}
_MEMORY_SIZES = (2000, 6000)
_LDC_SIZE = 60_000


def _records(path: Path, most: int | None = None) -> list[Record]:
    return list(islice((item for item in read_file(path) if isinstance(item, Record) and item.sentence), most))


def _score(parser: SbmtParser, gold: Sequence[Record]) -> Score:
    parses = parser.run([record.require_sentence() for record in gold])
    return smatch([own.graph if isinstance(own, Record) else None for own in parses], [own.graph for own in gold])


def ablation(data: Path) -> None:
    train, dev, test = (_records(data / f"amr/{split}/little-prince.amr") for split in ("train", "dev", "test"))
    train = [record for record in CombinedAligner.load().run(train) if isinstance(record, Record)]
    print(f"{'system':38}  tune  test  95% interval of test")
    settings: dict[str, Any] = {}
    for name, changes in _ROWS.items():
        settings |= changes
        parser = SbmtParser.train(Training(examples=train, dev=dev, settings=settings))
        (tuned,), score = parser.card.dev_scores.values(), _score(parser, test)
        bounds = interval(score)
        print(f"{name:38} {100 * tuned:5.1f} {100 * score.f1:5.1f}  {100 * bounds.low:.1f} to {100 * bounds.high:.1f}")


def speed(data: Path) -> None:
    dev = _records(data / "amr/dev/little-prince.amr")
    SbmtParser.load().run([dev[0].require_sentence()])  # numba compiles, or reads its cache
    started = time.process_time()
    shipped = SbmtParser.load()
    print(f"loading: {time.process_time() - started:.1f} s\nbeam  Smatch  sentences a second")
    for beam in (5, 15, 50):
        parser = shipped.with_beam(beam)
        started = time.process_time()
        parser.run([record.require_sentence() for record in dev])
        rate = len(dev) / (time.process_time() - started)
        print(f"{beam:4} {100 * _score(parser, dev).f1:7.1f} {rate:19.1f}")


def _peak_memory(data: Path, size: int) -> tuple[float, float, float]:
    """News is the nearest to an LDC release. It is taken as trusted, so both sources of alignments are used."""
    records = _records(data / "amr/silver/news.amr", size)
    SbmtParser.train(Training(examples=records))
    words = sum(len(record.require_sentence().tokens) for record in records) / len(records)
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 2**20, time.process_time(), words


def memory(data: Path) -> None:
    peaks = []
    for size in _MEMORY_SIZES:
        with ProcessPoolExecutor(1) as fresh:
            peak, seconds, words = fresh.submit(_peak_memory, data, size).result()
        peaks.append(peak)
        print(f"{size} graphs of {words:.0f} tokens: {peak:.2f} GB, {seconds:.0f} s")
    slope = (peaks[1] - peaks[0]) / (_MEMORY_SIZES[1] - _MEMORY_SIZES[0])
    print(f"{_LDC_SIZE} graphs, on the line through those: {peaks[1] + slope * (_LDC_SIZE - _MEMORY_SIZES[1]):.1f} GB")


def corrections(data: Path) -> None:
    """Correct Little Prince dev sentences, and score them, the rest of that set, and another corpus."""
    dev, other = _records(data / "amr/dev/little-prince.amr"), _records(data / "amr/dev/dialogue.amr")
    random.Random(0).shuffle(dev)
    shipped, held_out = SbmtParser.load(), dev[50:]
    print("corrections  before  after  other Little Prince  dialogue  seconds")
    print(f"{0:11} {100 * _score(shipped, held_out).f1:35.1f} {100 * _score(shipped, other).f1:9.1f}")
    for count in (1, 10, 50):
        started = time.process_time()
        parser = SbmtParser.train(Training(examples=dev[:count]), shipped)
        seconds = time.process_time() - started
        pairs = (shipped, dev[:count]), (parser, dev[:count]), (parser, held_out), (parser, other)
        before, after, near, far = (100 * _score(*pair).f1 for pair in pairs)
        print(f"{count:11} {before:7.1f} {after:6.1f} {near:20.1f} {far:9.1f} {seconds:8.0f}")


if __name__ == "__main__":
    measures = {measure.__name__: measure for measure in (ablation, speed, memory, corrections)}
    if len(sys.argv) != 3 or sys.argv[1] not in measures:
        sys.exit(__doc__)
    measures[sys.argv[1]](Path(sys.argv[2]))
