"""``amrweb data``."""

from __future__ import annotations

import click

from amrcore.open_data import DATASETS, download
from amrweb.cli._console import Console


@click.group()
def data() -> None:
    """Download open corpora and word lists."""


@data.command(epilog="\b\n" + "\n".join(f"{name:15}{dataset.summary}" for name, dataset in DATASETS.items()))
@click.argument("name", metavar="NAME", type=click.Choice(list(DATASETS)))
def get(name: str) -> None:
    """Download a data set from its origin, check it, and list the files written.

    The files go under data in AMRWEB_HOME. Each data set has its own terms of use.
    """
    with Console() as console:
        paths = download(name, lambda received: console.progress(f"{received // 1000:,} kB received"))
        console.write(f"{path}\n" for path in paths)
