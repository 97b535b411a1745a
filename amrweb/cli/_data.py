"""``amrweb data``."""

from __future__ import annotations

import click

from amrcore.errors import AmrError
from amrcore.open_data import DATASETS, download, fetch_training_file, training_files
from amrweb.cli._console import Console


@click.group()
def data() -> None:
    """Download open corpora and word lists."""


_SUMMARIES = {name: dataset.summary for name, dataset in DATASETS.items()}
_SUMMARIES["all"] = "Every file that the shipped models were trained on. Most need --mirror"


@data.command(epilog="\b\n" + "\n".join(f"{name:15}{summary}" for name, summary in _SUMMARIES.items()))
@click.argument("name", metavar="NAME", type=click.Choice(list(_SUMMARIES)))
@click.option("--mirror", metavar="URL|DIR", help="With all: a copy of the open data folder to take the files from.")
def get(name: str, mirror: str | None) -> None:
    """Download a data set from its origin, check it, and list the files written.

    The files go under data in AMRWEB_HOME. Each data set has its own terms of use.
    """
    if mirror and name != "all":
        raise click.UsageError("--mirror is for 'amrweb data get all'.")
    with Console() as console:

        def report(received: int) -> None:
            console.progress(f"{received // 1000:,} kB received")

        if name != "all":
            console.write(f"{path}\n" for path in download(name, report))
            return
        for file in training_files():
            try:
                console.write([f"{fetch_training_file(file, mirror, report)}\n"])
            except AmrError as error:
                console.problem(error)
