"""The figures in docs/jamr.md. Every command reads the open data folder.

python benchmarks/jamr.py model [--test] [--model DIR]
python benchmarks/jamr.py losses [--test]
python benchmarks/jamr.py corrections [--model DIR]
python benchmarks/jamr.py memory GRAPHS
"""

from __future__ import annotations

import resource
import time
from collections.abc import Sequence
from dataclasses import replace
from itertools import islice
from pathlib import Path

import click

from amrcore.align import CombinedAligner
from amrcore.calibration import calibration_error, outcomes
from amrcore.engine import Training
from amrcore.english import tokenize
from amrcore.formats import read_file, read_graph
from amrcore.open_data import open_data_folder
from amrcore.record import Record
from amrcore.score import concept_span_f1, smatch
from parsing.jamr import JamrParser
from parsing.jamr._words import Words

CORPORA = ("little-prince", "bio", "dialogue", "questions", "captions")
VARIANTS = {
    "infinite ramp": {},
    "ramp": {"loss": "ramp"},
    "SVM": {"loss": "svm"},
    "perceptron": {"loss": "perceptron"},
    "infinite ramp, no window": {"window": 0},
    "infinite ramp, no extensions": {"extensions": False},
}
# Model-labelled. Each has a sentence, its graph, another sentence, and a label that this should then get.
CORRECTIONS = (
    ("She runs a shop.", "(x / manage-01 :ARG0 (s / she) :ARG1 (h / shop))", "He ran a small shop.", "manage-01"),
    ("The boy saw a bat.", "(s / see-01 :ARG0 (b / boy) :ARG1 (x / mammal))", "Two bats sleep.", "mammal"),
    (
        "We visited Zorvia.",
        '(v / visit-01 :ARG0 (w / we) :ARG1 (p / planet :name (n / name :op1 "Zorvia")))',
        "Zorvia is cold.",
        "planet",
    ),
    ("He left by train.", "(l / leave-11 :ARG0 (h / he) :path (t / train))", "She left by train.", ":path"),
)


def corpus(split: str, name: str, count: int | None = None) -> list[Record]:
    folder = open_data_folder()
    if folder is None or not (path := folder / "amr" / split / f"{name}.amr").is_file():
        raise click.ClickException(f"This needs amr/{split}/{name}.amr in the open data folder: set AMRWEB_OPEN_DATA")
    records = (record for record in read_file(path) if isinstance(record, Record) and record.sentence)
    return [replace(record, metadata={**record.metadata, "corpus": name}) for record in islice(records, count)]


def aligned(records: Sequence[Record]) -> list[Record]:
    return [record for record in CombinedAligner.load().run(records) if isinstance(record, Record)]


def parse(parser: JamrParser, gold: Sequence[Record]) -> list[Record]:
    return parser.run(record.sentence for record in gold)


def f1(parses: Sequence[Record], gold: Sequence[Record]) -> float:
    return 100 * smatch([record.graph for record in parses], [record.graph for record in gold]).f1


def by_stage(parser: JamrParser, parses: Sequence[Record], gold: Sequence[Record]) -> str:
    """Span F1, Smatch given the gold concepts, and Smatch."""
    spans = concept_span_f1(parses, gold)
    given = [parser.parse_given_concepts(record) for record in gold]
    return f"{100 * spans.f1:6.1f} {f1(given, gold):6.1f} {f1(parses, gold):6.1f}"


@click.group()
def main() -> None:
    pass


@main.command()
@click.option("--model", "folder", type=click.Path(exists=True, path_type=Path))
@click.option("--test", is_flag=True, help="Add the test split of The Little Prince.")
def model(folder: Path | None, test: bool) -> None:
    """A model's scores by stage, how often relaxation converges, its calibration error and its speed."""
    parser = JamrParser.load(folder)
    parser.run([tokenize("The first sentence loads the compiled code.")])
    print("set                 spans  given  whole  converged  node error  edge error  sentences/s")
    for split, name in [("test", CORPORA[0])] * test + [("dev", name) for name in CORPORA]:
        gold = corpus(split, name)
        started = time.process_time()
        parses = parse(parser, gold)
        speed = len(gold) / (time.process_time() - started)
        stages = parser._model
        sentences = (Words.of(record.sentence) for record in gold)
        converged = sum(stages.identify_relations(own, stages.identify_concepts(own)).converged for own in sentences)
        judged = zip(*(outcomes(ours, theirs.graph) for ours, theirs in zip(parses, gold, strict=True)), strict=True)
        errors = (100 * calibration_error(outcome for own in part for outcome in own) for part in judged)
        shown = "".join(f"{error:12.1f}" if stages.calibration else f"{'-':>12}" for error in errors)
        scores = by_stage(parser, parses, aligned(gold))
        print(f"{name:13} {split:4} {scores} {converged:6}/{len(gold):<3}{shown} {speed:12.0f}")


@main.command()
@click.option("--test", is_flag=True, help="Add the test split.")
def losses(test: bool) -> None:
    """Train on The Little Prince alone with each loss. Both stages use it, and dev chooses their epochs."""
    train, *held_out = (aligned(corpus(split, CORPORA[0])) for split in ("train", "dev", "test")[: 2 + test])
    print(f"{'':30}" + " |  spans  given  whole" * len(held_out))
    for name, settings in VARIANTS.items():
        parser = JamrParser.train(
            Training(examples=train, dev=held_out[0], open_data=open_data_folder(), settings=settings)
        )
        print(f"{name:30}", *(f"| {by_stage(parser, parse(parser, gold), gold)}" for gold in held_out), flush=True)


@main.command()
@click.option("--model", "folder", type=click.Path(exists=True, path_type=Path))
def corrections(folder: Path | None) -> None:
    """Train onward on single corrections, and on 100 sentences of another corpus; and see what is forgotten."""
    base = JamrParser.load(folder)
    dev = [corpus("dev", name) for name in ("little-prince", "dialogue", "questions")]

    def onward(examples: Sequence[Record]) -> tuple[JamrParser, str]:
        started = time.process_time()
        parser = JamrParser.train(Training(examples=examples), base)
        seconds = time.process_time() - started
        changes = (f1(parse(parser, gold), gold) - old for gold, old in zip(dev, before, strict=True))
        return parser, f"{seconds:.0f} s; dev " + " ".join(f"{change:+.1f}" for change in changes)

    before = [f1(parse(base, gold), gold) for gold in dev]
    print("The changes on dev are for The Little Prince, dialogue and questions.")
    for text, graph, other, label in CORRECTIONS:
        examples = [Record(read_graph(graph), tokenize(text))]
        parser, summary = onward(examples)
        (parsed,) = parser.run([tokenize(other)])
        carried = label in {*(node.label for node in parsed.graph.nodes), *(edge.role for edge in parsed.graph.edges)}
        scores = " to ".join(f"{f1(parse(own, examples), examples):.0f}" for own in (base, parser))
        print(f"{text} {scores}; carried over: {carried}; {summary}", flush=True)
    bio = corpus("dev", "bio", 200)
    parser, summary = onward(bio[:100])
    for name, gold in (("those", bio[:100]), ("the next 100", bio[100:])):
        scores = " to ".join(f"{f1(parse(own, gold), gold):.1f}" for own in (base, parser))
        print(f"100 sentences of Bio dev, on {name}: {scores}; {summary}")


@main.command()
@click.argument("graphs", type=click.IntRange(1, 10_000))
def memory(graphs: int) -> None:
    """The peak memory of one epoch on so many unaligned news graphs, all taken as trusted."""
    examples = corpus("silver", "news", graphs)
    started = time.process_time()
    JamrParser.train(Training(examples=examples, settings={"concept_epochs": 1, "relation_epochs": 1}))
    tokens = sum(len(record.sentence.tokens) for record in examples)
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024  # Linux counts kilobytes
    print(f"{len(examples)} graphs, {tokens} tokens: {peak:.0f} MB, {time.process_time() - started:.0f} s")


if __name__ == "__main__":
    main()
