"""Ten-fold cross-validation of the sdp parser's two edge models, on the 100 DM and the 100 PSD graphs.

Run: python benchmarks/sdp.py
"""

from __future__ import annotations

import sys
from collections.abc import Sequence

import amrweb
from amrcore.engine import Training
from amrcore.errors import AmrError
from amrcore.open_data import open_data_file
from amrcore.record import Record
from amrcore.score import arc_f1, interval
from parsing.sdp import SdpParser

_FOLDS = 10


def held_out_parses(records: Sequence[Record], settings: dict[str, object]) -> list[Record | None]:
    """Parse each run of sentences with a model trained from nothing on the others."""
    parses: list[Record | None] = []
    for fold in range(_FOLDS):
        start, end = (part * len(records) // _FOLDS for part in (fold, fold + 1))
        parser = SdpParser.train(Training(examples=[*records[:start], *records[end:]], settings=settings))
        results = parser.run(record.require_sentence() for record in records[start:end])
        parses += [None if isinstance(result, AmrError) else result for result in results]
    return parses


def main() -> None:
    print("graphs\tedges\tprecision\trecall\tlabelled F1\t95% interval\tunlabelled F1")
    for framework in ("dm", "psd"):
        name = f"mrp/little-prince.{framework}.mrp"
        records = amrweb.read(open_data_file(name) or sys.exit(f"The open data folder has no {name}"))
        for edges in ("logistic", "svm"):
            parses = held_out_parses(records, {"edges": edges})
            labelled, unlabelled = arc_f1(parses, records), arc_f1(parses, records, labelled=False)
            ends = interval(labelled)
            figures = f"{labelled.precision:.1%}\t{labelled.recall:.1%}\t{labelled.f1:.1%}"
            print(
                f"{framework}\t{edges}\t{figures}\t{ends.low:.1%} to {ends.high:.1%}\t{unlabelled.f1:.1%}", flush=True
            )


if __name__ == "__main__":
    main()
