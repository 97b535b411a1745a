"""``amrweb check``."""

from __future__ import annotations

import click

from amrcore.errors import InputError
from amrweb.cli._batches import or_warning
from amrweb.cli._console import Console, source_name
from amrweb.cli._options import file_argument
from amrweb.cli._scheme import language_option, records_and_scheme, scheme_option


@click.command()
@file_argument
@scheme_option("--scheme", "What the graphs may use.")
@language_option
def check(file: str, scheme: str | None, language: str | None) -> None:
    """List what is wrong or doubtful in an AMR or UMR file.

    Writes one finding a line, and exits with 1 if there is any.
    """
    from amrcore.check import check as find_faults

    with Console() as console:
        records, followed = records_and_scheme(file, scheme, language, console)
        for number, item in enumerate(or_warning(records, "graph", file, console), 1):
            console.progress(f"{number:,} checked")
            if isinstance(item, InputError):
                console.problem(item)
                continue
            for finding in find_faults(item, scheme=followed):
                message = f"{finding.message} [{finding.code}]"
                console.write([f"{InputError(message, source=source_name(file), line=item.line, record=item.id)}\n"])
                console.fail()
