"""The transducer's BLEU with each kind of rule left out, what it copies faithfully, and what each variant costs.

    python benchmarks/generator.py [FILE...] [--model DIR] [--no-ablations]

The files default to the open dev sets. The weights are those tuned for the full system.
"""

from __future__ import annotations

import re
import time
from collections.abc import Iterator, Sequence
from pathlib import Path

import click

from amrcore.engine import Generation
from amrcore.english import country_of, read_number, read_ordinal, tokenize
from amrcore.formats import read_file
from amrcore.graph import Graph, unquote
from amrcore.open_data import open_data_folder
from amrcore.record import Record
from amrcore.score import bleu, chrf
from generation.transducer import TransducerGenerator

KINDS = ("basic", "synthetic", "abstract", "handwritten")
NEGATIVE = re.compile(r"(?i)\b(no|not|cannot|never|without|nothing|neither|(un|in|im|il|ir|dis|non)\w*|\w+less)\b")


def generate(generator: TransducerGenerator, records: Sequence[Record]) -> list[str]:
    results = generator.run(record.graph for record in records)
    return [result.text if isinstance(result, Generation) else "" for result in results]


def facts(graph: Graph, text: str) -> Iterator[tuple[str, bool]]:
    """Whether the text has each name, each count, and a negative word or affix if the graph has a negation."""
    words = tokenize(text).words
    spans = [words[start : start + size] for size in (1, 2, 3) for start in range(len(words))]
    countries = {country_of(span) for span in spans}
    numbers = {read(span) for span in spans for read in (read_number, read_ordinal)}
    for node in graph.nodes:
        parts = tuple(unquote(graph[e.target].label) for e in graph.outgoing(node.id) if e.role.startswith(":op"))
        if node.label == "name" and parts:
            yield "names", all(part in text for part in parts) or parts in countries
    for edge in graph.edges:
        label = graph[edge.target].label
        if edge.role in (":quant", ":value", ":year", ":day") and re.fullmatch(r"[\d.]+", label):
            yield "numbers", label in numbers or label in text
        elif (edge.role, label) == (":polarity", "-"):
            yield "negations", any(not re.fullmatch("(?i)in|into", found[0]) for found in NEGATIVE.finditer(text))


@click.command(help=__doc__)
@click.argument("files", nargs=-1, type=click.Path(exists=True, dir_okay=False, path_type=Path))
@click.option("--model", type=click.Path(exists=True, file_okay=False))
@click.option("--ablations/--no-ablations", default=True)
@click.option("--most", default=150, show_default=True, help="Use the first so many graphs of each file.")
def main(files: Sequence[Path], model: str | None, ablations: bool, most: int) -> None:
    folder = open_data_folder()
    files = files or (sorted(folder.glob("amr/dev/*.amr")) if folder else [])
    if not files:
        raise click.UsageError("Name some AMR files, or set AMRWEB_OPEN_DATA.")
    corpora = {path.stem: [r for r in read_file(path) if isinstance(r, Record) and r.sentence][:most] for path in files}
    references = {name: [record.require_sentence().text for record in records] for name, records in corpora.items()}
    full = TransducerGenerator.load(model)

    def row(title: str, *cells: object) -> None:
        click.echo("| " + " | ".join([title, *(f"{c:.1f}" if isinstance(c, float) else str(c) for c in cells)]) + " |")

    row("", *corpora, "Time, full = 1")
    row("---", *["---"] * (len(corpora) + 1))
    row("Graphs", *map(len, corpora.values()), "")
    full_seconds = 0.0
    for left_out in (None, *KINDS) if ablations else (None,):
        generator = full.with_settings(rules=[kind for kind in KINDS if kind != left_out])
        outputs, seconds = {}, {}
        for name, records in corpora.items():
            started = time.process_time()
            outputs[name] = generate(generator, records)
            seconds[name] = time.process_time() - started
        full_seconds = full_seconds or sum(seconds.values())
        scores = [bleu(outputs[name], references[name]).score for name in corpora]
        row(f"BLEU without {left_out}" if left_out else "BLEU", *scores, f"{sum(seconds.values()) / full_seconds:.2f}")
        if left_out is None:
            row("chrF++", *(chrf(outputs[name], references[name]).score for name in corpora), "")
            row("Graphs a CPU second", *(round(len(corpora[name]) / seconds[name]) for name in corpora), "")
            found = [
                [
                    fact
                    for record, text in zip(records, outputs[name], strict=True)
                    for fact in facts(record.graph, text)
                ]
                for name, records in corpora.items()
            ]
            for kind in ("names", "numbers", "negations"):
                kept = [[is_kept for which, is_kept in corpus if which == kind] for corpus in found]
                row(f"{kind.capitalize()} kept", *(f"{sum(corpus)}/{len(corpus)}" for corpus in kept), "")


if __name__ == "__main__":
    main()
