"""What a corpus's language means for an import, and what a first import says about its corpus."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import islice
from typing import TypeVar

from amrcore import language
from amrcore.errors import InputError
from amrcore.formats import SentenceEntry
from amrcore.record import Record
from amrcore.scheme import likeliest_scheme
from amrweb.engines import registry
from amrweb.graphs.values import Json
from amrweb.versions.serving import default_engine
from annotation.models import BuiltInScheme, Corpus

_ENTRIES_JUDGED = 100
_Entry = TypeVar("_Entry", bound=Record | SentenceEntry | InputError)

NOT_ENGLISH = (
    "The text is not English, so no English model was run on it: name its language on the corpus's Scheme page"
)
FOREIGN_FILE = (
    "The text does not seem to be English, as this corpus is, so no English model was run on it: "
    "undo the import and give it a corpus of its own, or choose “Parse again” if it is English"
)


def is_foreign(corpus: Corpus, entries: Iterable[Record | SentenceEntry | InputError], options: Json) -> bool:
    """Whether a file for an English corpus is clearly in another language, which the import's parser does not know."""
    spec = registry().get("parse", options["engine"]) if options.get("engine") else None
    if (
        "language" in options
        or not language.is_english(corpus.language)
        or (spec and spec.knows(language.UNDETERMINED))
    ):
        return False
    first = (entry for entry in islice(entries, _ENTRIES_JUDGED) if not isinstance(entry, InputError))
    return language.is_other_than_english(entry.sentence.text for entry in first if entry.sentence)


def require_language(corpus: Corpus, options: Json) -> None:
    """An import may name a language, which is for an empty corpus to take."""
    if options.get("language", corpus.language) != corpus.language and corpus.sentences.exists():
        raise InputError(f"This corpus's language is {corpus.language}: import into another, or change its language")


def first_settings(corpus: Corpus, entries: Iterable[Record | SentenceEntry | InputError], options: Json) -> Json:
    """The changes to an empty corpus's language and scheme that its first file calls for. Only defaults give way."""
    first = [entry for entry in islice(entries, _ENTRIES_JUDGED) if not isinstance(entry, InputError)]
    changes = {name: options[name] for name in ("language", "scheme") if name in options}
    texts = (entry.sentence.text for entry in first if entry.sentence)
    if "language" not in options and corpus.language == language.ENGLISH and language.is_other_than_english(texts):
        changes["language"] = language.UNDETERMINED
    if "scheme" not in options and corpus.scheme == BuiltInScheme.AMR and not corpus.scheme_digest:
        changes["scheme"] = likeliest_scheme(entry.graph for entry in first if isinstance(entry, Record))
    return {name: value for name, value in changes.items() if value != getattr(corpus, name)}


def engine_for(task: str, corpus: Corpus, options: Json) -> str | None:
    """The parser or aligner that an import uses, if any.

    One that it names runs on any language. Only where the language was guessed was it named for English.
    """
    if task == "parse" and not options.get("parse", True):
        return None
    named: str | None = options.get("engine" if task == "parse" else "aligner")
    spec = registry().get(task, named) if named else None
    if spec and corpus.language == language.UNDETERMINED and "language" not in options:
        return named if spec.knows(corpus.language) else None
    return named or default_engine(task, corpus.language)


def retokenized(entries: Iterable[_Entry], tag: str) -> Iterator[_Entry]:
    """Give the tokens of the language ``tag`` to each graph's sentence that its reader took for English.

    Tokens that a file lists stay, and so do those that alignments or tiers count by.
    """
    for entry in entries:
        if isinstance(entry, Record) and entry.sentence and not language.is_english(tag) and not entry.alignments:
            text, words = entry.sentence.text, entry.sentence.words
            is_listed = list(words) == text.split() and len(words) > 1
            if not is_listed and entry.sentence == language.tokenize(text, language.ENGLISH):
                entry = replace(entry, sentence=language.tokenize(text, tag))
        yield entry
