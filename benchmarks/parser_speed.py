"""The default parser's speed and memory.

    python -m benchmarks.parser_speed            ours, the bare encoder and a T5 stand-in, by CPU time on one core
    python -m benchmarks.parser_speed cores      amrweb parse on two cores against one
    python -m benchmarks.parser_speed start      amrweb parse, from its start to its first graph
    python -m benchmarks.parser_speed memory     amrweb parse over many sentences
    python -m benchmarks.parser_speed browser    from a click on Parse to the drawn graph

The stand-in is flan-t5-base, the size of amrlib's T5 parser, made to decode greedily as many tokens as the gold graph
has. It needs the transformers package and downloads 1 GB. `cores`, `start` and `browser` read the clock, so they need a
quiet machine. `cores` and `memory` need Linux.
"""

import os

os.environ["OPENBLAS_NUM_THREADS"] = os.environ["OMP_NUM_THREADS"] = "1"

import time

import click

from amrcore.english import tokenize
from amrcore.formats import write, write_graph
from amrcore.record import Record
from benchmarks import _parse_browser, _parse_command
from benchmarks._annotator import gold_records
from parsing.neural import NeuralParser

DEV_SETS = ("little-prince", "dialogue", "bio")
_FILE_LENGTH = 1200
STAND_IN = "google/flan-t5-base"


def our_seconds(parser: NeuralParser, records: list[Record]) -> tuple[list[float], list[float]]:
    """Each sentence's time from text to PENMAN, and in the encoder alone. They take turns, to meet the same load."""
    whole, bare = [], []
    for record in records:
        text = record.require_sentence().text
        started = time.process_time()
        "".join(write(parser.run([tokenize(text)])))
        whole.append(time.process_time() - started)
        subwords = parser._model.reader.read(tokenize(text).words)
        started = time.process_time()
        parser._model._runtime.encode(subwords)
        bare.append(time.process_time() - started)
    return whole, bare


def stand_in_seconds(records: list[Record]) -> list[float]:
    try:
        import torch
        from transformers import AutoModelForSeq2SeqLM, AutoTokenizer
    except ImportError as error:
        raise click.ClickException(f"The stand-in needs torch and transformers, or use --stand-in 0: {error}") from None
    torch.set_num_threads(1)
    tokenizer, model = AutoTokenizer.from_pretrained(STAND_IN), AutoModelForSeq2SeqLM.from_pretrained(STAND_IN).eval()

    def seconds(text: str, tokens: int) -> float:
        started = time.process_time()
        model.generate(**tokenizer(text, return_tensors="pt"), min_new_tokens=tokens, max_new_tokens=tokens)
        return time.process_time() - started

    seconds("The weights are read on first use.", 2)
    lengths = [len(tokenizer(" ".join(write_graph(record.graph).split())).input_ids) for record in records]
    print(f"The stand-in decodes {lengths} tokens")
    return [seconds(record.require_sentence().text, length) for record, length in zip(records, lengths, strict=True)]


@click.group(invoke_without_command=True, help=__doc__)
@click.option("--stand-in", default=5, help="How many Little Prince sentences T5 decodes, spread evenly by length.")
def main(stand_in: int) -> None:
    if click.get_current_context().invoked_subcommand:
        return
    parser = NeuralParser.load()
    parser.run([tokenize("Loading is not timed.")])
    records = {name: gold_records(f"dev/{name}")[:200] for name in DEV_SETS}
    records["a long file"] = gold_records("train/little-prince")[:_FILE_LENGTH]
    timed = {name: our_seconds(parser, own) for name, own in records.items()}
    print(f"{'Sentences a second':20}{'ours':>8}{'encoder':>9}{'ours / encoder':>16}")
    for name, (whole, bare) in timed.items():
        print(f"{name:20}{len(whole) / sum(whole):8.0f}{len(bare) / sum(bare):9.0f}{sum(bare) / sum(whole):16.2f}")
    if stand_in:
        own, (whole, _) = records["little-prince"], timed["little-prince"]
        by_length = sorted(range(len(own)), key=lambda number: len(own[number].require_sentence().tokens))
        chosen = [by_length[(2 * part + 1) * len(own) // (2 * stand_in)] for part in range(stand_in)]
        theirs, ours = sum(stand_in_seconds([own[n] for n in chosen])), sum(whole[n] for n in chosen)
        print(f"It takes {theirs / stand_in:.1f} s a sentence. On those, ours is {theirs / ours:.0f} times as fast")


for command in (_parse_command.cores, _parse_command.start, _parse_command.memory, _parse_browser.browser):
    main.add_command(command)

if __name__ == "__main__":
    main()
