"""Which document and paragraph each sentence of an imported file belongs to."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from itertools import count
from pathlib import PurePosixPath

from amrcore.document import document_name
from annotation.models import NAME_LENGTH, Corpus, Document, Sentence

NEW_PARAGRAPH = "newpar"
"""The metadata key of a record that begins a paragraph."""
OF_THE_DOCUMENT = "doc:"
"""The start of the metadata keys that a record holds for its document."""

_TITLE_WORDS = 6


class Outline:
    """The outline of one file. Sentences whose records name no document go into one that is called ``name``.

    With no such name, they stay outside any. ``paragraph_lines`` are the lines of plain text that begin a paragraph.
    If they are ``whole``, they are one document whatever their ids say.
    """

    def __init__(
        self, corpus: Corpus, name: str, paragraph_lines: Collection[int] = (), *, whole: bool = False
    ) -> None:
        self._corpus, self._name, self._paragraph_lines, self._is_whole = corpus, name, paragraph_lines, whole
        self._documents: dict[str | None, Document] = {}
        self._last: tuple[int | None, str | None] = (None, None)

    def place(self, arrivals: Sequence[Sentence], lines: Sequence[int | None], known: Mapping[str, Sentence]) -> None:
        """Give a batch's unsaved sentences their documents and paragraphs. The corpus must be locked."""
        # A second attempt, or a longer copy of a text, goes on in the document that its sentences are in.
        for arrival in arrivals:
            name, stored = self._declared(arrival), known.get(arrival.fingerprint)
            if name not in self._documents and stored and stored.document:
                self._documents[name] = stored.document
        for arrival, line in zip(arrivals, lines, strict=True):
            name, metadata = self._declared(arrival), dict(arrival.metadata)
            paragraph = metadata.get("paragraph")
            is_first_on_line = line in self._paragraph_lines and line != self._last[0]
            arrival.starts_paragraph = is_first_on_line or NEW_PARAGRAPH in metadata or paragraph != self._last[1]
            self._last = (line, paragraph)
            if arrival.fingerprint not in known and (name or self._name):
                arrival.document = self._document(name)
            if arrival.document and not self._is_whole:
                _move_metadata(arrival, arrival.document)

    def _declared(self, arrival: Sentence) -> str | None:
        return None if self._is_whole else (document_name(dict(arrival.metadata)) or "")[:NAME_LENGTH] or None

    def _document(self, name: str | None) -> Document:
        if name not in self._documents:
            wanted = name or free_name(self._corpus, self._name)
            self._documents[name] = self._corpus.documents.get_or_create(name=wanted)[0]
        return self._documents[name]


def own_metadata(metadata: Mapping[str, str]) -> dict[str, str]:
    """A record's metadata without what it says of its document and paragraph."""
    return {
        key: value for key, value in metadata.items() if key != NEW_PARAGRAPH and not key.startswith(OF_THE_DOCUMENT)
    }


def free_name(corpus: Corpus, name: str) -> str:
    """The name, with a number after it if a document of the corpus has it."""
    names = (name[:NAME_LENGTH] if number == 1 else f"{name[: NAME_LENGTH - 10]} ({number})" for number in count(1))
    return next(each for each in names if not corpus.documents.filter(name=each).exists())


def name_of_file(path: str) -> str:
    """A file's path without its suffixes, such as ``.amr.txt``.

    >>> name_of_file("news/2024.05.flood.amr.txt")
    'news/2024.05.flood'
    """
    name = PurePosixPath(path)
    if name.suffix[1:].isalpha():
        name = name.with_suffix("")
    return str(name.with_suffix("") if name.suffix == ".amr" else name) if path else ""


def name_of_text(text: str) -> str:
    """The first words of a pasted text."""
    words = text.split()
    return " ".join(words[:_TITLE_WORDS])[:60] + ("…" if words[_TITLE_WORDS:] else "")


def paragraph_lines(chunks: Iterable[str], *, longest_wrapped: int | None) -> set[int]:
    """The lines, from 1, that follow a blank one.

    A text with no blank line between its lines, and one longer than ``longest_wrapped``, has a paragraph on each.
    """
    lengths = [0]
    for chunk in chunks:
        first, *others = (len(line.strip()) for line in chunk.split("\n"))
        lengths[-1] += first
        lengths += others
    filled = [number for number, length in enumerate(lengths, 1) if length]
    starts = {number for number in filled[1:] if not lengths[number - 2]}
    return set(filled[1:]) if not starts and longest_wrapped and max(lengths) > longest_wrapped else starts


def _move_metadata(arrival: Sentence, document: Document) -> None:
    metadata = dict(arrival.metadata)
    pairs = {
        key.removeprefix(OF_THE_DOCUMENT): value for key, value in metadata.items() if key.startswith(OF_THE_DOCUMENT)
    }
    arrival.metadata = list(own_metadata(metadata).items())
    if pairs.keys() - dict(document.metadata).keys():
        document.metadata = list((pairs | dict(document.metadata)).items())
        document.save(update_fields=["metadata"])
