"""``amrweb engines``."""

from __future__ import annotations

import click

from amrcore.registry import EngineSpec
from amrweb.cli._console import Console
from amrweb.engines import registry


@click.command()
def engines() -> None:
    """List the engines: ours, the plug-ins' and those that AMRWEB_ENGINES adds.

    Each line has the task, the name, the languages, the training, the model's digest and a summary, between tabs.
    A task's default comes first. The exit code is 1 if a plug-in or the file has a fault. No server is asked.
    """
    found = registry()  # this logs the faults
    with Console() as console:
        console.write(map(_line, found.specs()))
    if found.problems:
        raise click.exceptions.Exit(1)


def _line(spec: EngineSpec) -> str:
    missing = ",".join(spec.missing_packages())
    training = (
        f"needs {missing}" if missing else "trainable" if spec.trainable else "remote" if spec.remote else "fixed"
    )
    summary = " ".join(spec.summary.split())
    return "\t".join((spec.task, spec.name, ",".join(spec.languages), training, spec.digest() or "-", summary)) + "\n"
