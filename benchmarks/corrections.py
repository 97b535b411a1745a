"""What corrections are worth: fine-tune the shipped parser on sentences of a new domain, in a dialect of AMR.

    python -m benchmarks.corrections --size 100 --size 400 --seed 0 --seed 1 --seed 2
    python -m benchmarks.corrections --triples 900 --order variety
    python -m benchmarks.corrections --self-training 200 --set tuned_layers=0

Each run prints a line of JSON. Settings were chosen on the split of --split 99.
"""

import json
import random
from itertools import islice, product
from time import process_time

import click

from amrcore.align import CombinedAligner
from amrcore.engine import Training
from amrcore.record import Record
from amrcore.score import smatch
from amrcore.usefulness import usefulness
from annotation.team.varied_order import Waiting, varied_order
from benchmarks._annotator import correct, gold_records
from parsing.neural import NeuralParser

HELD_OUT, QUEUE = 400, 1000
DEV_SETS = ("little-prince", "dialogue", "voice-queries", "bio")


def score(parser: NeuralParser, gold: list[Record]) -> float:
    parses = parser.run([record.require_sentence() for record in gold])
    return round(100 * smatch([getattr(parse, "graph", None) for parse in parses], [r.graph for r in gold]).f1, 1)


def in_order(order: str, queue: list[Record], parser: NeuralParser) -> list[Record]:
    if order == "random":
        return queue
    parses = parser.run([gold.sentence for gold in queue])
    if order == "usefulness":
        return [queue[n] for n in sorted(range(len(queue)), key=lambda n: -usefulness(parses[n]))]
    return [queue[n] for n in varied_order(Waiting.of(each.sentence.words, each.confidence) for each in parses)]


@click.command()
@click.option("--size", "sizes", type=int, multiple=True, default=[100], help="Sentences corrected.")
@click.option("--seed", "seeds", type=int, multiple=True, default=[0])
@click.option("--order", type=click.Choice(["random", "usefulness", "variety"]), default="random")
@click.option("--triples", "budget", type=int, help="Correct until so many triples are, in place of --size.")
@click.option("--self-training", default=0, help="Uncorrected sentences to learn from too, parsed with the lessons.")
@click.option("--set", "settings", multiple=True, help="A training setting, as KEY=JSON.")
@click.option("--dev", "dev_sets", multiple=True, default=DEV_SETS, help="Where to measure forgetting.")
@click.option("--split", default=0, help="The seed that chooses the held-out sentences.")
def main(
    sizes: list[int],
    seeds: list[int],
    order: str,
    budget: int | None,
    self_training: int,
    settings: list[str],
    dev_sets: list[str],
    split: int,
) -> None:
    distinct = list({record.require_sentence().text: record for record in gold_records("dialects/spatial")}.values())
    random.Random(split).shuffle(distinct)
    sets = {"spatial": distinct[:HELD_OUT], **{name: gold_records(f"dev/{name}") for name in dev_sets}}
    base, aligner = NeuralParser.load(), CombinedAligner.load()
    click.echo(json.dumps({"sentences": 0, **{name: score(base, gold) for name, gold in sets.items()}}))
    for size, seed in product(sizes, seeds):
        queue = random.Random(seed).sample(distinct[HELD_OUT:], QUEUE)
        ordered = iter(in_order(order, queue, base))
        done: list[tuple[Record, int]] = []
        while sum(triples for _, triples in done) < budget if budget else len(done) < size:
            (gold,) = aligner.run([next(ordered)])
            done.append(correct(base.run([gold.sentence])[0], gold))
        started, examples = process_time(), [record for record, _ in done]
        lessons = {str(number): base.learn(record) for number, record in enumerate(examples if self_training else ())}
        silver = [each.record for each in base.run_with([g.sentence for g in islice(ordered, self_training)], lessons)]
        changes = {key: json.loads(value) for key, value in (each.split("=", 1) for each in settings)}
        training = Training(examples=examples, silver=silver, settings={"threads": 1, **changes}, seed=seed)
        parser = NeuralParser.train(training, base)
        cost = {"triples": sum(triples for _, triples in done), "cpu_seconds": round(process_time() - started)}
        scores = {name: score(parser, gold) for name, gold in sets.items()}
        click.echo(json.dumps({"sentences": len(done), "seed": seed, **cost, **scores}))


if __name__ == "__main__":
    main()
