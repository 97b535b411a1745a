"""``amrweb train``."""

from __future__ import annotations

import json
import os
import time
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import click

from amrcore.engine import Engine, Progress, Training
from amrcore.errors import InputError, TrainingError
from amrcore.model_folder import check_replaceable
from amrcore.open_data import open_data_folder
from amrcore.record import Record
from amrcore.registry import TASKS
from amrweb.cli._batches import placed, read_records
from amrweb.cli._console import Console, read_text, source_name
from amrweb.engines import engine_class, engine_names, engine_spec, load_engine, specs

_DATA = click.Path(exists=True, allow_dash=True)
_FOLDER = click.Path(file_okay=False, path_type=Path)
_SHIPPED = "shipped"


def _read_settings(context: click.Context, option: click.Parameter, assignments: Sequence[str]) -> dict[str, Any]:
    settings = {}
    for assignment in assignments:
        key, _, value = assignment.partition("=")
        try:
            settings[key] = json.loads(value if key else "")
        except ValueError:
            hint = """write KEY=VALUE with a JSON value, such as epochs=5, tune=false or 'name="text"'"""
            raise click.BadParameter(f"{assignment!r}: {hint}.") from None
    return settings


@click.command()
@click.argument("task", metavar="TASK", type=click.Choice(TASKS))
@click.argument("files", metavar="FILE...", nargs=-1, required=True, type=_DATA)
@click.option("--engine", metavar="E", help="By default that of --from, or the task's usual one.")
@click.option("--dev", metavar="FILE", multiple=True, type=_DATA, help="Graphs to make choices on and to score.")
@click.option("--silver", metavar="FILE", multiple=True, type=_DATA, help="Graphs that a program made.")
@click.option("--text", metavar="FILE", multiple=True, type=_DATA, help="Plain text, for a language model.")
@click.option(
    "--from", "start", metavar="DIR|shipped", help="Fine-tune this model. Without it, training is from scratch."
)
@click.option(
    "--set", "settings", metavar="KEY=VALUE", multiple=True, callback=_read_settings, help="A setting, in JSON."
)
@click.option("--seed", metavar="N", type=click.IntRange(0, 2**32 - 1), default=0, help="The random seed; 0 if none.")
@click.option("--checkpoints", metavar="DIR", type=_FOLDER, help="Keep checkpoints here, and resume from them.")
@click.option("--verbose", is_flag=True, help="Log progress line by line, even with no terminal.")
@click.option("-o", "--output", metavar="DIR", required=True, type=_FOLDER, help="The model folder to write.")
def train(
    task: str,
    files: Sequence[str],
    engine: str | None,
    dev: Sequence[str],
    silver: Sequence[str],
    text: Sequence[str],
    start: str | None,
    settings: dict[str, Any],
    seed: int,
    checkpoints: Path | None,
    verbose: bool,
    output: Path,
) -> None:
    """Train a model to parse, generate or align.

    TASK is parse, generate or align. --dev, --silver, --text and --set may be repeated, and a folder
    stands for its files. Bad records are reported and left out.
    """
    if engine is not None and engine not in engine_names(task):
        raise click.BadParameter(f"choose from {', '.join(engine_names(task))} to {task}.", param_hint="--engine")
    if not engine_spec(task, engine).trainable:
        trainable = ", ".join(spec.name for spec in specs(task) if spec.trainable)
        raise click.BadParameter(f"{engine} cannot be trained: choose from {trainable}.", param_hint="--engine")
    if [*files, *dev, *silver, *text].count("-") > 1:
        raise click.UsageError("Standard input can be named only once.")
    _check_writable(output, "--output")
    check_replaceable(output)
    if checkpoints is not None:
        _check_writable(checkpoints, "--checkpoints")
        if checkpoints.resolve().is_relative_to(output.resolve()):
            raise click.BadParameter("choose a folder outside the model's.", param_hint="--checkpoints")
    files, dev, silver, text = _expand(files), _expand(dev), _expand(silver), _expand(text, "*.txt")
    base = None if start is None else load_engine(task, engine, None if start == _SHIPPED else start)
    learner = engine_class(task, engine) if base is None else type(base)

    with Console() as console:
        training = Training(
            examples=_read_corpora(files, learner, console),
            silver=_read_corpora(silver, learner, console),
            dev=_read_corpora(dev, learner, console),
            text=_Lines(tuple("".join(read_text(file).chunks()) for file in text)) if text else (),
            open_data=open_data_folder(),
            sources=tuple(dict.fromkeys(map(_short_name, (*files, *silver, *text)))),
            settings=settings,
            seed=seed,
            checkpoints=checkpoints,
            report=_reporter(console.note if verbose else console.progress),
        )
        if not training.examples:
            raise TrainingError("There is nothing to train on: FILE holds no graph with its sentence")
        trained = learner.train(training, base)
        trained.save(output)
        console.write(f"{name}\t{value:.4f}\n" for name, value in trained.card.dev_scores.items())
        console.note(f"Saved the {trained.name} model in {output}")


def _check_writable(folder: Path, option: str) -> None:
    # A model is written beside its folder and then renamed, so the parent is what must be writable.
    nearest = next(path for path in folder.resolve().parents or [folder] if path.exists())
    if not nearest.is_dir() or not os.access(nearest, os.W_OK | os.X_OK):
        raise click.BadParameter(f"{nearest} is not a folder that can be written to.", param_hint=option)


def _expand(names: Sequence[str], pattern: str = "*") -> list[str]:
    files = []
    for name in names:
        if name == "-" or not Path(name).is_dir():
            files.append(name)
            continue
        found = [str(path) for path in sorted(Path(name).glob(pattern)) if path.is_file() and path.name[0] != "."]
        if not found:
            raise click.UsageError(f"The folder {name} holds no {'' if pattern == '*' else pattern + ' '}files.")
        files += found
    return files


def _short_name(file: str) -> str:
    """A model is shared, so its card names a file and its folder and says no more about this machine."""
    path = Path(file)
    return "standard input" if file == "-" else f"{path.parent.name}/{path.name}".removeprefix("../").lstrip("/")


def _read_corpora(files: Sequence[str], learner: type[Engine[Any, Any]], console: Console) -> list[Record]:
    records = []
    for file in files:
        unfit = 0
        for item in read_records(file):
            if isinstance(item, InputError):
                console.problem(item)
                continue
            if not learner.can_learn_from(item):
                unfit += 1
                continue
            try:
                item.require_sentence()
            except InputError as error:
                console.problem(placed(error, file, item.line, item.id))
                continue
            corpus = item.metadata.get("corpus", "input" if file == "-" else Path(file).stem)
            records.append(replace(item, metadata={**item.metadata, "corpus": corpus}))
            console.progress(f"Reading {file}: {len(records):,} graphs")
        if unfit:
            advice = "word graphs need --engine sdp, and AMRs any other engine"
            message = f"The {learner.name} engine cannot learn from {unfit:,} of its graphs: {advice}"
            console.problem(InputError(message, source=source_name(file)))
    return records


@dataclass(frozen=True)
class _Lines:
    """The lines of some texts, as often as an engine asks for them."""

    texts: tuple[str, ...]

    def __iter__(self) -> Iterator[str]:
        return (line for text in self.texts for line in text.splitlines() if line.strip())


def _reporter(show: Callable[[str], None]) -> Callable[[Progress], None]:
    started = time.monotonic()

    def report(progress: Progress) -> None:
        minutes, seconds = divmod(int(time.monotonic() - started), 60)
        measures = "".join(f"  {name} {value:.4g}" for name, value in progress.measures.items())
        show(f"{minutes}:{seconds:02}  {progress.fraction:.0%}  {progress.stage}{measures}")

    return report
