"""The classic generators with KenLM and with our own reader: python -m benchmarks.language_model [FILES]."""

from __future__ import annotations

import sys
import time
from importlib import import_module
from pathlib import Path

import click

from amrweb.engines import load_engine
from benchmarks._generators import corpus_options, read_corpora, row


@click.command()
@corpus_options
def main(files: tuple[Path, ...], model: str | None, most: int) -> None:
    """Give our reader's CPU time as a multiple of KenLM's. Run it twice, since the first run compiles the reader."""
    graphs = [record.graph for records in read_corpora(files, most).values() for record in records]
    kenlm = import_module("kenlm")
    row("Generator", "Loading", "Generating", "Same sentences", heading=True)
    for name in (None,) if model else ("transducer", "transition"):
        runs = []
        for reader in (kenlm, None):
            sys.modules["kenlm"] = reader  # None makes its import fail
            start = time.process_time()
            engine = load_engine("generate", name, model)
            loaded = time.process_time()
            texts = [getattr(result, "text", None) for result in engine.run(graphs)]
            runs.append((loaded - start, time.process_time() - loaded, texts))
        theirs, ours = runs
        same = sum(first == second for first, second in zip(theirs[2], ours[2], strict=True))
        row(engine.name, ours[0] / theirs[0], ours[1] / theirs[1], f"{same} of {len(graphs)}")


if __name__ == "__main__":
    main()
