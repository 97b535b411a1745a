"""What corrections are worth: fine-tune the shipped parser on sentences of a new domain, in a dialect of AMR.

    python -m benchmarks.corrections --size 100 --size 400 --seed 0 --seed 1 --seed 2
    python -m benchmarks.corrections --size 100 --order usefulness

Each run prints a line of JSON. Settings were chosen on the split of --split 99.
"""

import json
import random
from itertools import product
from time import process_time

import click

from amrcore.align import CombinedAligner
from amrcore.engine import Training
from amrcore.record import Record
from amrcore.score import smatch
from amrcore.usefulness import usefulness
from benchmarks._annotator import correct, gold_records
from parsing.neural import NeuralParser

HELD_OUT, QUEUE = 400, 1000
DEV_SETS = ("little-prince", "dialogue", "voice-queries", "bio")


def score(parser: NeuralParser, gold: list[Record]) -> float:
    parses = parser.run([record.require_sentence() for record in gold])
    return round(100 * smatch([getattr(parse, "graph", None) for parse in parses], [r.graph for r in gold]).f1, 1)


@click.command()
@click.option("--size", "sizes", type=int, multiple=True, default=[100], help="Sentences corrected.")
@click.option("--seed", "seeds", type=int, multiple=True, default=[0])
@click.option("--order", type=click.Choice(["random", "usefulness"]), default="random")
@click.option("--dev", "dev_sets", multiple=True, default=DEV_SETS, help="Where to measure forgetting.")
@click.option("--split", default=0, help="The seed that chooses the held-out sentences.")
def main(sizes: list[int], seeds: list[int], order: str, dev_sets: list[str], split: int) -> None:
    distinct = list({record.require_sentence().text: record for record in gold_records("dialects/spatial")}.values())
    random.Random(split).shuffle(distinct)
    sets = {"spatial": distinct[:HELD_OUT], **{name: gold_records(f"dev/{name}") for name in dev_sets}}
    base, aligner = NeuralParser.load(), CombinedAligner.load()
    click.echo(json.dumps({"sentences": 0, **{name: score(base, gold) for name, gold in sets.items()}}))
    for size, seed in product(sizes, seeds):
        queue = random.Random(seed).sample(distinct[HELD_OUT:], QUEUE)
        if order == "usefulness":
            queue.sort(key=lambda gold: -usefulness(base.run([gold.sentence])[0]))
        done = [correct(base.run([gold.sentence])[0], gold) for gold in aligner.run(queue[:size])]
        started = process_time()
        training = Training(examples=[record for record, _ in done], settings={"threads": 1}, seed=seed)
        parser = NeuralParser.train(training, base)
        cost = {"triples": sum(triples for _, triples in done), "cpu_seconds": round(process_time() - started)}
        scores = {name: score(parser, gold) for name, gold in sets.items()}
        click.echo(json.dumps({"sentences": size, "seed": seed, **cost, **scores}))


if __name__ == "__main__":
    main()
