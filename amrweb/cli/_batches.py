"""Passing a file's items through an engine, so that each input keeps its place in the output."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from typing import Any, TypeVar

from amrcore.errors import AmrError, InputError
from amrcore.formats import LineStream, LossReport, TextFile, read, read_graph, write
from amrcore.record import Record
from amrweb._cores import with_results
from amrweb.cli._console import Console, read_text, source_name

_Item = TypeVar("_Item")
_Output = TypeVar("_Output")


def read_records(file: str) -> Iterator[Record | InputError]:
    """Each record of an AMR file, or the error in its place."""
    return read(read_text(file), source=source_name(file))


def read_examples(file: str | None) -> list[Record] | None:
    """The records that ``--examples`` names. A bad one is an error, before anything is sent."""
    if file is None:
        return None
    records = []
    for item in read_records(file):
        if isinstance(item, InputError):
            raise item
        if item.sentence is None:
            raise placed(InputError("An example needs its sentence, in a '# ::snt' line"), file, item.line, item.id)
        records.append(item)
    return records


def write_records(records: Iterable[Record], output_format: str, console: Console) -> None:
    """Write records as they come, and then warn of each kind of thing that the format could not hold."""
    losses = LossReport()
    # Finding losses means reading each record back, and penman has none.
    console.write(write(records, output_format, on_loss=None if output_format == "penman" else losses.add))
    warn_of(losses, output_format, console)


def warn_of(losses: LossReport, output_format: str, console: Console) -> None:
    for message, count in losses.counts.items():
        first = losses.examples[message][0]
        others = f" and {count - 1:,} more" if count > 1 else ""
        console.note(f"Warning: in {output_format}, record {first.record or first.position}{others}: {message}")


def records_in(text: TextFile | LineStream, file: str) -> Iterator[Record | InputError]:
    """Each record of what `open_input` gave, or the error in its place."""
    return text.records(source_name(file)) if isinstance(text, LineStream) else read(text, source=source_name(file))


def or_warning(items: Iterable[_Item], noun: str, file: str, console: Console) -> Iterator[_Item]:
    """The items, and a warning if there are none."""
    is_empty = True
    for item in items:
        is_empty = False
        yield item
    if is_empty:
        console.note(f"Warning: {source_name(file)} holds no {noun}")


def run_engine(
    run: Callable[[list[Any]], list[_Output | AmrError]],
    items: Iterable[_Item | InputError],
    engine_input: Callable[[_Item], object],
    text: TextFile | LineStream,
    console: Console,
    **sharing: Any,
) -> Iterator[tuple[_Item | InputError, _Output | AmrError]]:
    """Yield each item of a text with its result. An item that could not be read is its own result."""
    if isinstance(text, LineStream):
        sharing["is_ready"] = text.is_ready
    for done, pair in enumerate(with_results(run, items, engine_input, **sharing), 1):
        yield pair
        console.progress(f"{done:,} done")


def placed(error: AmrError, file: str, line: int | None, record_id: str | None) -> InputError:
    """An engine's error, with the place of the input that caused it."""
    message = error.message if isinstance(error, InputError) else str(error)
    return InputError(message, source=source_name(file), line=line, record=record_id)


def with_error(record: Record, error: InputError) -> Record:
    """The record with an ``::error`` line."""
    message = " ".join(error.message.replace("::", ":").split())  # :: would start another key
    return replace(record, metadata={**record.metadata, "error": message})


def placeholder(error: InputError) -> Record:
    """What is written in the place of a record that could not be read or made."""
    metadata = {**({} if error.record is None else {"id": error.record}), **error.metadata}
    return with_error(Record(read_graph("(a / amr-empty)"), metadata=metadata), error)


def or_placeholder(item: Record | InputError, console: Console) -> Record:
    """The record, or a placeholder once its error is reported."""
    if isinstance(item, Record):
        return item
    console.problem(item)
    return placeholder(item)
