"""What a parse or a generation was asked for: one text that is cut up here, or a list of items with ids."""

from collections.abc import Iterator

from amrcore.errors import InputError
from amrcore.formats import SentenceEntry, read, read_sentences
from amrcore.language import ENGLISH, tokenize
from amrcore.record import Record
from amrweb.graphs.values import Json

Id = str | int | None


def sentences_of(arguments: Json, language: str = ENGLISH) -> Iterator[tuple[Id, SentenceEntry | InputError]]:
    """Each sentence with its id. An item of a list is one sentence, whatever it looks like."""
    if "texts" not in arguments:
        for entry in read_sentences(arguments["text"], split=arguments["split"], language=language):
            yield entry.record if isinstance(entry, InputError) else entry.metadata.get("id"), entry
    for item in arguments.get("texts", ()):
        text = (item["text"] or "").strip()
        yield item["id"], SentenceEntry(tokenize(text, language)) if text else InputError("The text is empty")


def graphs_of(arguments: Json) -> Iterator[tuple[Id, Record | InputError]]:
    """Each graph with its id."""
    for record in read(arguments.get("penman", "")):
        yield record.record if isinstance(record, InputError) else record.id, record
    for item in arguments.get("graphs", ()):
        found = [(isinstance(each, Record) and each.failure) or each for each in read(item["penman"] or "")]
        miscounted = InputError(f"Expected the text of one graph, but it holds {len(found)}")
        yield item["id"], found[0] if len(found) == 1 else miscounted
