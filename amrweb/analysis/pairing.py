"""Finding the sentence that each entry of an uploaded file of predictions is meant for."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from difflib import SequenceMatcher

from amrcore.errors import InputError
from amrcore.formats import holds_graphs, read
from amrcore.record import Record
from annotation.texts import text_key

_ALIKE = 0.8
_Entry = Record | InputError


@dataclass(frozen=True)
class Known:
    """A sentence of the corpus."""

    pk: int
    identifier: str
    text: str


def pair_lines(text: str, gold: Sequence[Known], corpus: Sequence[Known]) -> dict[int, str]:
    """Pair generated sentences by position, with the gold sentences or with all of the corpus's."""
    if holds_graphs(text):
        raise InputError("This is a file of AMR graphs, but generated English is one sentence on each line")
    lines = text.replace("\r\n", "\n").replace("\r", "\n").removesuffix("\n").split("\n")
    while len(lines) not in (len(gold), len(corpus)) and lines and not lines[-1].strip():
        lines.pop()
    for sentences in (gold, corpus):
        if len(lines) == len(sentences):
            return {sentence.pk: line.strip() for sentence, line in zip(sentences, lines, strict=True)}
    raise InputError(
        f"Lines are paired with sentences in order, but the file has {len(lines):,} and {_sizes(gold, corpus)}"
    )


def pair_graphs(text: str, gold: Sequence[Known], corpus: Sequence[Known]) -> tuple[dict[int, _Entry], list[_Entry]]:
    """Give the entries by sentence, and those that are left. An unreadable one is paired if its place is known.

    Position decides if the numbers are equal and nothing speaks against it. Otherwise ids and texts do.
    """
    entries = list(read(text))
    if not any(isinstance(entry, Record) or entry.salvaged for entry in entries):
        raise entries[0] if entries and isinstance(entries[0], InputError) else InputError("The file holds no graph")
    known = {sentence.identifier for sentence in corpus} | {text_key(sentence.text) for sentence in corpus}
    for sentences in (gold, corpus):
        if len(entries) == len(sentences) and all(
            _fits(entry, sentence, known) for entry, sentence in zip(entries, sentences, strict=True)
        ):
            return {sentence.pk: entry for sentence, entry in zip(sentences, entries, strict=True)}, []
    paired = _by_name(entries, list(dict.fromkeys((*gold, *corpus))))
    if not any(sentence.pk in paired for sentence in gold):
        raise InputError(
            "No graph of the file has the ::id or the ::snt of a gold sentence, and they cannot be paired in order: "
            f"the file has {len(entries):,} and {_sizes(gold, corpus)}"
        )
    taken = set(paired.values())
    left = [entry for index, entry in enumerate(entries) if index not in taken]
    return {pk: entries[index] for pk, index in paired.items()}, left


def _by_name(entries: Sequence[_Entry], sentences: Sequence[Known]) -> dict[int, int]:
    """The index of each sentence's entry: by id and text, then by text, then by id. Repeats are paired in order."""
    names = [_name(entry) for entry in entries]
    own = [(sentence.identifier, text_key(sentence.text)) for sentence in sentences]
    paired: dict[int, int] = {}
    for part in (slice(0, 2), slice(1, 2), slice(0, 1)):
        taken, waiting = set(paired.values()), defaultdict(list)
        for index, name in enumerate(names):
            if index not in taken and all(name[part]):
                waiting[name[part]].append(index)
        for sentence, name in zip(sentences, own, strict=True):
            candidates = waiting[name[part]]
            if sentence.pk not in paired and candidates and _is_alike(entries[candidates[0]], sentence):
                paired[sentence.pk] = candidates.pop(0)
    return paired


def _fits(entry: _Entry, sentence: Known, known: set[str]) -> bool:
    """It must not bear another sentence's id or text. An id that the corpus lacks was made up, and says nothing."""
    names = zip(_name(entry), (sentence.identifier, text_key(sentence.text)), strict=True)
    return not any(name not in ("", own) and name in known for name, own in names) and _is_alike(entry, sentence)


def _is_alike(entry: _Entry, sentence: Known) -> bool:
    """Tools respell a sentence (-LRB-, @-@), so it need not be the same to the letter."""
    text = _text(entry)
    if not text or text_key(text) == text_key(sentence.text):
        return True
    own, known = ("".join(each.lower().split())[:400] for each in (text, sentence.text))
    return SequenceMatcher(None, own, known, autojunk=False).ratio() >= _ALIKE


def _name(entry: _Entry) -> tuple[str, str]:
    """Its id and its text's key. Either may be empty."""
    identifier = entry.id if isinstance(entry, Record) else entry.record
    return identifier or "", _text(entry) and text_key(_text(entry))


def _text(entry: _Entry) -> str:
    record = entry if isinstance(entry, Record) else entry.salvaged
    return record.sentence.text if record and record.sentence else ""


def _sizes(gold: Sequence[Known], corpus: Sequence[Known]) -> str:
    return f"the corpus has {len(gold):,} gold sentences" + (f" of {len(corpus):,}" if len(gold) < len(corpus) else "")
