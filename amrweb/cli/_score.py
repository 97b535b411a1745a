"""``amrweb score``."""

from __future__ import annotations

import json

import click

from amrcore.errors import InputError
from amrcore.record import Record
from amrweb.cli._batches import read_records
from amrweb.cli._console import Console, source_name
from amrweb.cli._options import INPUT_FILE


@click.command()
@click.argument("predicted", type=INPUT_FILE)
@click.argument("gold", type=INPUT_FILE)
@click.option("--json", "as_json", is_flag=True, help="Write one JSON object, with scores from 0 to 1.")
@click.option("--keep-wiki", is_flag=True, help="Count :wiki too.")
def score(predicted: str, gold: str, as_json: bool, keep_wiki: bool) -> None:
    """Score predicted graphs against gold ones, by Smatch.

    Graphs are paired by position. A prediction that cannot be read matches nothing,
    and a gold graph that cannot be read leaves its pair out.
    """
    from amrcore.score import smatch

    if predicted == gold == "-":
        raise click.UsageError("Only one of PREDICTED and GOLD can be standard input.")
    with Console() as console:
        pairs = _read_pairs(predicted, gold, console)
        _warn_of_shuffling(pairs, console)
        predictions = [ours.graph if isinstance(ours, Record) else None for ours, _ in pairs]
        result = smatch(predictions, [theirs.graph for _, theirs in pairs], keep_wiki=keep_wiki)
        counts = {"graphs": len(pairs), "unproven": len(result.unproven)}
        if result.unproven:
            console.note(f"Warning: a better match may exist for {len(result.unproven)} of the {len(pairs)} graphs")
        measures = {"precision": result.precision, "recall": result.recall, "f1": result.f1}
        if as_json:
            lines = [json.dumps({"smatch": measures, **counts, "signature": result.signature})]
        else:
            figures = "  ".join(f"{name} {value:.4f}" for name, value in measures.items())
            lines = [f"Smatch     {figures}", f"Graphs     {len(pairs)}", f"Signature  {result.signature}"]
        console.write(f"{line}\n" for line in lines)


def _read_pairs(predicted: str, gold: str, console: Console) -> list[tuple[Record | InputError, Record]]:
    predictions, references = list(read_records(predicted)), list(read_records(gold))
    for item in (*predictions, *references):
        if isinstance(item, InputError):
            console.problem(item)
    if len(predictions) != len(references):
        raise InputError(
            f"The files must have the same number of graphs, but {source_name(predicted)} has "
            f"{len(predictions)} and {source_name(gold)} has {len(references)}"
        )
    pairs = [(ours, theirs) for ours, theirs in zip(predictions, references, strict=True) if isinstance(theirs, Record)]
    if not pairs:
        raise InputError("There are no graphs to score", source=source_name(gold))
    return pairs


def _warn_of_shuffling(pairs: list[tuple[Record | InputError, Record]], console: Console) -> None:
    gold_ids = {theirs.id for _, theirs in pairs}
    for ours, theirs in pairs:
        if isinstance(ours, Record) and ours.id not in (None, theirs.id) and ours.id in gold_ids:
            console.note(f"Warning: graphs are paired by position, so {ours.id} is scored against {theirs.id}")
            return
