"""``amrweb check``."""

from __future__ import annotations

import click

from amrcore.errors import InputError
from amrcore.frames import built_in_frames, load_frames
from amrweb.cli._batches import read_records
from amrweb.cli._console import Console, source_name
from amrweb.cli._options import file_argument


@click.command()
@file_argument
def check(file: str) -> None:
    """List what is wrong or doubtful in an AMR file.

    Writes one finding a line, and exits with 1 if there is any.
    """
    from amrcore.check import check as find_faults

    frames = load_frames() or built_in_frames()
    with Console() as console:
        for number, item in enumerate(read_records(file), 1):
            console.progress(f"{number:,} checked")
            if isinstance(item, InputError):
                console.problem(item)
                continue
            for finding in find_faults(item, frames):
                message = f"{finding.message} [{finding.code}]"
                console.write([f"{InputError(message, source=source_name(file), line=item.line, record=item.id)}\n"])
                console.fail()
