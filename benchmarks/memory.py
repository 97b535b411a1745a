"""What the memory of corrections saves an annotator who works through a corpus in order, with no Retrain.

python -m benchmarks.memory
python -m benchmarks.memory --skip 1000           # the stretch that its constants were chosen on
python -m benchmarks.memory --corpus dev/bio
"""

from time import process_time

import click

from amrcore.align import CombinedAligner
from amrcore.record import Record
from benchmarks._annotator import correct, gold_records
from parsing.neural import NeuralParser


@click.command()
@click.option("--corpus", default="dialects/spatial")
@click.option("--skip", default=0)
@click.option("--sentences", default=200)
def main(corpus: str, skip: int, sentences: int) -> None:
    parser, lessons = NeuralParser.load(), {}
    aligned = CombinedAligner.load().run(gold_records(corpus)[skip : skip + sentences])
    without = within = better = worse = 0
    plain_seconds = memory_seconds = 0.0
    for number, gold in enumerate(record for record in aligned if isinstance(record, Record)):
        parser.run([gold.sentence])  # so that both timed parses find their words' candidates cached
        started = process_time()
        (plain,) = parser.run([gold.sentence])
        between = process_time()
        (recalled,) = parser.run_with([gold.sentence], lessons)
        plain_seconds, memory_seconds = plain_seconds + between - started, memory_seconds + process_time() - between
        (_, needed), (finished, left) = correct(plain, gold), correct(recalled.record, gold)
        without, within = without + needed, within + left
        better, worse = better + (left < needed), worse + (left > needed)
        lessons[str(number)] = parser.learn(finished)
    click.echo(f"Triples to correct: {without} without the memory, {within} with it: {1 - within / without:.1%} saved")
    click.echo(f"Sentences: {better} better, {worse} worse, of {len(lessons)}")
    extra = 1000 * (memory_seconds - plain_seconds) / len(lessons)
    click.echo(f"A parse takes {memory_seconds / plain_seconds:.1f} times the CPU time, {extra:.0f} ms more")


if __name__ == "__main__":
    main()
