"""What users pass, as our own values. Another library's value can only be met once that library is imported."""

from __future__ import annotations

import sys
from collections.abc import Iterable, Mapping
from os import PathLike
from typing import TYPE_CHECKING, Any, TypeAlias

import penman
from penman.models import amr

from amrcore import formats
from amrcore.english import detokenize, tokenize
from amrcore.errors import AmrError, InputError
from amrcore.graph import Graph
from amrcore.record import Record
from amrcore.sentence import Sentence

if TYPE_CHECKING:
    from typing import Protocol

    class _PenmanGraph(Protocol):
        @property
        def triples(self) -> Any: ...


AnyPath: TypeAlias = str | PathLike[str]
GraphLike: TypeAlias = "str | Graph | Record | dict[str, Any] | _PenmanGraph"


def is_instance(item: object, module: str, *names: str) -> bool:
    return module in sys.modules and isinstance(item, tuple(getattr(sys.modules[module], name) for name in names))


def is_single(given: object) -> bool:
    if isinstance(given, Mapping):
        return not {"penman", "nodes", "text", "sentence"}.isdisjoint(given)
    is_foreign = is_instance(given, "spacy.tokens", "Span") or is_instance(given, "networkx", "Graph")
    return is_foreign or isinstance(given, str | bytes) or not isinstance(given, Iterable)


def as_list(given: Any) -> list[Any]:
    return [given] if is_single(given) else list(given)


def or_raise(item: Any) -> Any:
    if isinstance(item, AmrError):
        raise item
    return item


def as_sentence(item: Any) -> Sentence:
    if isinstance(item, str):
        return tokenize(item)
    if isinstance(item, Sentence):
        return item
    if isinstance(item, Record):
        return item.require_sentence()
    if isinstance(item, Mapping) and isinstance(text := item.get("text", item.get("sentence")), str):
        return tokenize(text)
    if isinstance(item, list | tuple):
        if not all(isinstance(token, str) and token.strip() for token in item):
            raise InputError("A list of tokens must hold only strings, and no blank one")
        return tokenize(detokenize(item), item)
    raise item if isinstance(item, AmrError) else InputError(f"Expected a sentence, not {type(item).__name__}")


def as_record(item: Any) -> Record:
    if isinstance(item, penman.Graph | penman.Tree):
        item = _encoded(item)
    if isinstance(item, str):
        records = [or_raise(record) for record in formats.read(item)]
        if len(records) != 1:
            raise InputError(f"Expected the text of one graph, but it holds {len(records)}")
        item = records[0]
    if isinstance(item, Record):
        return item
    if isinstance(item, Graph):
        return Record(item)
    if isinstance(item, Mapping):
        return Record.from_dict(item)
    if is_instance(item, "networkx", "Graph"):
        return Record.from_networkx(item)
    raise item if isinstance(item, AmrError) else InputError(f"Expected a graph, not {type(item).__name__}")


def as_graph(item: object) -> Graph:
    record = as_record(item)
    if record.failure:
        raise record.failure
    return record.graph


def _encoded(graph: penman.Graph | penman.Tree) -> str:
    """With its metadata and alignments."""
    try:
        tree = graph if isinstance(graph, penman.Tree) else penman.configure(graph, model=amr.model)
    except penman.PenmanError as error:
        raise InputError(f"The graph cannot be written in PENMAN: {error}") from error
    return str(penman.format(tree))
