"""``amrweb scheme``, and the choice of a file's scheme and language."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import replace
from itertools import chain, islice
from typing import Any

import click

from amrcore.errors import InputError
from amrcore.graph import Graph
from amrcore.language import ENGLISH, UNDETERMINED, checked_language, is_other_than_english
from amrcore.record import Record
from amrcore.scheme import (
    Definition,
    Roleset,
    Scheme,
    derive_scheme,
    likeliest_scheme,
    load_scheme,
    read_frame_file,
    write_definition,
)
from amrweb.cli._batches import read_records
from amrweb.cli._console import Console, source_name
from amrweb.cli._documents import records_and_faults
from amrweb.cli._options import INPUT_FILE

_RECORDS_JUDGED = 100


def _checked(check: Callable[[str], object]) -> Callable[[click.Context, click.Parameter, str | None], str | None]:
    """A callback that makes an option's fault a wrong call."""

    def callback(context: click.Context, parameter: click.Parameter, value: str | None) -> str | None:
        try:
            if value is not None:
                check(value)
        except InputError as error:
            raise click.BadParameter(str(error)) from error
        return value

    return callback


def scheme_option(name: str, purpose: str, default: str = "umr for graphs that are UMR, or else amr") -> Any:
    """An option that names a built-in scheme or a scheme file."""
    callback = _checked(lambda source: load_scheme(source, propbank={}))
    return click.option(name, metavar="amr|umr|FILE.toml", callback=callback, help=f"{purpose} By default {default}.")


language_option = click.option(
    "--language",
    metavar="CODE",
    callback=_checked(checked_language),
    help="The text's language, such as en or nv. By default English, unless the text clearly is not.",
)
_files_argument = click.argument("files", metavar="FILE...", nargs=-1, required=True, type=INPUT_FILE)


def records_and_scheme(
    file: str, source: str | None, language: str | None, console: Console
) -> tuple[Iterator[Record | InputError], Scheme]:
    """A file's records, with the scheme to read them by. Its first records settle what the options leave open."""
    items = records_and_faults(file)
    first = list(islice(items, _RECORDS_JUDGED))
    records = [item for item in first if isinstance(item, Record)]
    if source is None:
        source = likeliest_scheme(record.graph for record in records)
        if source != "amr":
            console.note(f"{source_name(file)} is read by the scheme {source}: --scheme chooses another.")
    if language is None and is_other_than_english(record.sentence.text for record in records if record.sentence):
        console.note(
            f"{source_name(file)} is not taken for English: --language en asks for English's checks and frames."
        )
        language = UNDETERMINED
    return chain(first, items), load_scheme(source, language=language or ENGLISH)


@click.group()
def scheme() -> None:
    """Write a scheme file, for check --scheme or for a corpus."""


@scheme.command()
@_files_argument
@scheme_option("--extends", "The scheme to add to.")
@language_option
@click.option("--at-least", type=click.IntRange(min=1), default=1, metavar="N", help="Only what N graphs or more use.")
def derive(files: tuple[str, ...], extends: str | None, language: str | None, at_least: int) -> None:
    """Write the scheme that files of graphs follow.

    It has the roles, values, entity types and rolesets that they use beyond the scheme that it extends.
    Their slips are in it too, so read it.
    """
    with Console() as console:
        first, base = records_and_scheme(files[0], extends, language, console)

        def graphs() -> Iterator[Graph]:
            for item in chain(first, chain.from_iterable(map(read_records, files[1:]))):
                if isinstance(item, InputError):
                    console.problem(item)
                else:
                    yield item.graph

        found = derive_scheme(graphs(), base, at_least=at_least)
        console.write([write_definition(replace(found.definition, extends=extends or base.name))])


@scheme.command()
@_files_argument
@scheme_option("--extends", "The scheme to add to.", "amr")
def frames(files: tuple[str, ...], extends: str | None) -> None:
    """Write a scheme with the rolesets of PropBank frame files."""
    rolesets: dict[str, Roleset] = {}
    with Console() as console:
        for file in files:
            with click.open_file(file, "rb") as binary:
                data = binary.read()
            for item in read_frame_file(data, source=source_name(file)):
                if isinstance(item, InputError):
                    console.problem(item)
                else:
                    rolesets.update([item])
        console.write([write_definition(Definition(extends=extends or "amr", rolesets=rolesets))])
