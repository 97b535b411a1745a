"""The eager parser's oracle, its time by sentence length, what it learns from corrections, and its memory in training.

    python benchmarks/eager.py oracle|speed|corrections|memory [--help]

All need the open data folder.
"""

from __future__ import annotations

import resource
import time
from collections import Counter
from collections.abc import Callable, Sequence
from itertools import islice
from pathlib import Path

import click

from amrcore.align import CombinedAligner
from amrcore.engine import Training
from amrcore.english import tokenize
from amrcore.formats import read_file
from amrcore.layout import walk
from amrcore.open_data import open_data_folder
from amrcore.record import Record
from amrcore.score import smatch
from parsing._common.fragments import decompose, span_of_nodes
from parsing.eager import EagerParser
from parsing.eager._completion import Derivation, write_parse
from parsing.eager._concepts import Choice
from parsing.eager._decoder import Move
from parsing.eager._gold import gold_graph
from parsing.eager._oracle import Oracle, best_oracle
from parsing.eager._tokens import collapse, read_sentence
from parsing.eager._transitions import ROOT, Configuration

CORPORA = ("little-prince", "dialogue", "questions", "captions", "bio")
LENGTHS = (15, 30, 60, 120, 240, 480)
model_option = click.option("--model", type=click.Path(exists=True), help="A model folder; by default the shipped one.")


def corpus(split: str, name: str, most: int | None = None) -> list[Record]:
    folder = open_data_folder()
    if folder is None:
        raise click.UsageError("Set AMRWEB_OPEN_DATA to the open data folder.")
    entries = read_file(Path(folder, "amr", split, f"{name}.amr"))
    return list(islice((record for record in entries if isinstance(record, Record) and record.sentence), most))


def f1(parser: EagerParser, gold: Sequence[Record]) -> float:
    parses = parser.run(record.sentence for record in gold)
    return 100 * smatch([getattr(parse, "graph", None) for parse in parses], [record.graph for record in gold]).f1


@click.group(help=__doc__.splitlines()[0])
def main() -> None:
    pass


def shape(record: Record) -> Counter[str]:
    """Count edges that are non-projective (section 2.1 of the paper), and those that PENMAN writes as a reference."""
    place = {node: start for node, (start, _) in span_of_nodes(record).items()}
    branches = [branch for branch in walk(record.graph) if branch.role != ":wiki"]
    edges = [sorted((place[b.parent], place[b.child])) for b in branches if b.parent in place and b.child in place]
    crossed = [*edges, (ROOT, place[record.graph.top])] if record.graph.top in place else edges
    crossing = sum(any((i < a < j and b > j) or (i < b < j and a < i) for a, b in crossed) for i, j in edges)
    reentrant = sum(not branch.declares for branch in branches)
    return Counter(
        graphs=1,
        edges=len(branches),
        crossing=crossing,
        with_crossing=crossing > 0,
        reentrant=reentrant,
        with_reentrant=reentrant > 0,
    )


def ceiling(parser: EagerParser, records: Sequence[Record], make_oracle: Callable[..., Oracle]) -> float:
    """The Smatch of the graphs that an oracle builds from the gold fragments."""
    graphs = []
    for record in records:
        tokens = collapse(read_sentence(record.sentence), parser._model.phrases)
        gold = gold_graph(decompose(record), tokens)
        moves = [Move(step, 1, 1) for step in make_oracle(gold).steps(Configuration(gold.fragments))]
        top = {arc: 1.0 for _, arc in (move.transition for move in moves) if arc and arc.head == ROOT}
        derivation = Derivation(record.sentence, tokens, [Choice(each, 1) for each in gold.fragments], moves, top)
        graphs.append(write_parse(derivation, parser._model.table.lists.arguments).graph)
    return 100 * smatch(graphs, [record.graph for record in records]).f1


@main.command()
@model_option
def oracle(model: str | None) -> None:
    """Projectivity, re-entrancy and the oracle's ceiling on each dev set, under automatic alignments."""
    parser, aligner = EagerParser.load(model), CombinedAligner.load()
    print("corpus         non-projective edges, graphs   re-entrant edges, graphs   paper's oracle   ours")
    for name in CORPORA:
        records = [record for record in aligner.run(corpus("dev", name)) if isinstance(record, Record)]
        total = sum(map(shape, records), Counter())
        shares = "".join(
            f"{total[kind] / total['edges']:21.0%}{total[f'with_{kind}'] / total['graphs']:8.0%}"
            for kind in ("crossing", "reentrant")
        )
        print(f"{name:14}{shares}{ceiling(parser, records, Oracle):15.1f}{ceiling(parser, records, best_oracle):7.1f}")


def cpu_seconds(work: Callable[..., object], *arguments: object) -> float:
    """The least of three tries."""
    times = []
    for _ in range(3):
        start = time.process_time()
        work(*arguments)
        times.append(time.process_time() - start)
    return min(times)


@main.command()
@model_option
def speed(model: str | None) -> None:
    """Sentences a second, and the cost of a token as the same 1,920 words are cut into longer and longer inputs."""
    parser = EagerParser.load(model)
    sentences = [record.sentence for record in corpus("dev", "little-prince")]
    parser.run([tokenize("Birds sing.")])
    start = time.process_time()
    parser.run(sentences)
    print(f"{len(sentences) / (time.process_time() - start):.0f} Little Prince sentences a second, front end included")
    words = [word for sentence in sentences for word in sentence.words][: 4 * LENGTHS[-1]]
    print("tokens   transitions a token   µs a token   against the shortest   front end's share")
    shortest = None
    for length in LENGTHS:
        inputs = [tokenize(" ".join(words[start : start + length])) for start in range(0, len(words), length)]
        count = sum(len(sentence.tokens) for sentence in inputs)
        moves = sum(len(parser._model.derive(sentence).moves) for sentence in inputs)
        whole, front = cpu_seconds(parser.run, inputs), cpu_seconds(lambda own: [*map(read_sentence, own)], inputs)
        shortest = shortest or whole
        print(
            f"{length:6}{moves / count:22.2f}{1e6 * whole / count:13.0f}{whole / shortest:23.2f}{front / whole:20.0%}"
        )


@main.command()
@model_option
@click.option("--sizes", default="1,1,1,10,200", help="How many corrections each run gets.")
def corrections(model: str | None, sizes: str) -> None:
    """Train onward on Bio dev sentences. Score those, 100 other Bio sentences, and two sets of other kinds."""
    base, bio = EagerParser.load(model), corpus("dev", "bio")
    others = {"other Bio": bio[-100:], **{name: corpus("dev", name) for name in ("little-prince", "dialogue")}}
    before = {name: f1(base, records) for name, records in others.items()}
    print("before: " + ", ".join(f"{name} {score:.1f}" for name, score in before.items()))
    unused = iter(bio[:-100])
    for size in map(int, sizes.split(",")):
        corrected = list(islice(unused, size))
        start = time.process_time()
        onward = EagerParser.train(Training(examples=corrected), base)
        seconds = time.process_time() - start
        changes = ", ".join(f"{name} {f1(onward, records) - before[name]:+.1f}" for name, records in others.items())
        print(
            f"{size:4} in {seconds:3.0f} s: those {f1(base, corrected):.1f} -> {f1(onward, corrected):.1f}, {changes}"
        )


@main.command()
@click.argument("graphs", type=int)
def memory(graphs: int) -> None:
    """The peak memory of reading so many news graphs and training on them from nothing, for one epoch."""
    examples = corpus("silver", "news", graphs)
    start = time.process_time()
    EagerParser.train(Training(examples=examples, settings={"epochs": 1, "least_steps": 0}))
    tokens = sum(len(record.sentence.tokens) for record in examples)
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
    print(f"{len(examples)} graphs, {tokens} tokens: {peak:.0f} MB at the peak, {time.process_time() - start:.0f} s")


if __name__ == "__main__":
    main()
