"""Which of a record's comments hold its sentence and its tokens, since tools have several names for them."""

from __future__ import annotations

import ast
import json
import re
from collections.abc import Sequence

from amrcore.errors import InputError
from amrcore.formats._blocks import Block, Field, language_of
from amrcore.formats._limits import checked_sentence

_LIST_START = re.compile(r"""\[\s*["']""")
_STEM = re.compile(r"\b[^\W\d_]{3,4}")
_MULTI_SENTENCE = re.compile(r"\s*\(\s*\S+\s*/\s*multi-sentence\b")


def text_and_tokens(block: Block, *, is_aligned: bool) -> tuple[str, list[str]]:
    """Give the sentence's text and its tokens. Either may be empty."""
    texts, tokens = _values(block, "snt"), next(iter(_values(block, "tok")), "").split()
    in_languages = [entry for entry in block.fields if language_of(entry)]
    if not texts and not tokens and in_languages:
        language = _language_of_graph(block, in_languages)
        own = {entry.key[:3]: entry.value for entry in reversed(in_languages) if language_of(entry) == language}
        texts, tokens = [checked_sentence(own.get("snt", ""))], checked_sentence(own.get("tok", "")).split()
    tokens = tokens or _listed_tokens(block, is_aligned)
    if len(texts) > 1 and _is_of_several_sentences(block, len(texts)):
        texts = [checked_sentence(" ".join(texts))]
    if len(texts) > 1:
        texts.sort(key=lambda text: not _spells(tokens, text))
    text = next(iter(texts or _values(block, "tok")), "")
    if not tokens:
        spelt = (entry.value.split() for entry in in_languages if entry.key.startswith("tok"))
        tokens = next((words for words in spelt if _spells(words, text)), [])
    return text, tokens


def other_sentences(block: Block) -> dict[str, str]:
    """Name the ``::snt`` lines that are not the record's sentence ``snt-2``, ``snt-3`` and so on."""
    texts = _values(block, "snt")
    if len(texts) < 2 or _is_of_several_sentences(block, len(texts)):
        return {}
    own, _ = text_and_tokens(block, is_aligned=False)
    return {f"snt-{number}": text for number, text in enumerate((text for text in texts if text != own), 2)}


def _values(block: Block, key: str) -> list[str]:
    return [checked_sentence(entry.value) for entry in block.all(key) if entry.value]


def _spells(tokens: Sequence[str], text: str) -> bool:
    return "".join(tokens).casefold() == "".join(text.split()).casefold()


def _is_of_several_sentences(block: Block, count: int) -> bool:
    graph = " ".join(block.lines)
    return bool(_MULTI_SENTENCE.match(graph)) and len(re.findall(r":snt\d", graph)) == count


def _language_of_graph(block: Block, entries: Sequence[Field]) -> str:
    """Of a sentence and its translations, take the one whose words begin most like the concepts."""
    stems = set(_STEM.findall(re.sub(r":\S+", "", " ".join(block.lines)).casefold()))
    return language_of(max(entries, key=lambda entry: len(stems.intersection(_STEM.findall(entry.value.casefold())))))


def _listed_tokens(block: Block, is_aligned: bool) -> list[str]:
    """Read amrlib's ``::tokens``: a JSON list, which others write as Python does, or with spaces alone."""
    entry = next(iter(block.all("tokens")), None)
    if entry is None or entry.value.isdecimal() or entry.value == "[]":
        return []
    if not _LIST_START.match(checked_sentence(entry.value)):
        return entry.value.split()
    for load in (json.loads, ast.literal_eval):
        try:
            tokens = load(entry.value)
            "".join(tokens).encode()
        except (ValueError, TypeError, SyntaxError, RecursionError, MemoryError):
            continue
        return list(tokens)
    if is_aligned:
        raise InputError(
            'The alignments count ::tokens, which must be a list such as ["Owls", "hunt"]', line=entry.line
        )
    return []
