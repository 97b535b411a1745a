"""The language model's training text."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence

from amrcore._text.markup import is_markup
from amrcore._training import Stages
from amrcore.english import split_sentences, tokenize
from amrcore.ngram import LanguageModel, estimate_arpa
from amrcore.record import Record
from generation._common.words import is_quotation_mark, model_text, spell_out

_ORDER = 5
_MIN_COUNTS = (3, 3, 3, 3, 3)
_LEAST_CHARACTERS_TO_PRUNE = 2_000_000
_NOT_A_LETTER = re.compile(r"[\W_]+")
_READING_SHARE = 0.75
_CHECKPOINT_FILE = "model.arpa.gz"


def _model_words(words: Sequence[str]) -> list[str]:
    return model_text(word for word in spell_out(words) if not is_quotation_mark(word) and not is_markup(word)).split()


def _letters(words: Sequence[str]) -> str:
    return _NOT_A_LETTER.sub("", "".join(words))


def estimate_language_model(
    gold: Sequence[Record], silver: Sequence[Record], text: Sequence[str], dev: Sequence[Record], stages: Stages
) -> LanguageModel:
    """No n-gram of a gold sentence is pruned. A sentence is counted once, and a dev sentence never."""
    seen = {_letters(_model_words(record.require_sentence().words)) for record in dev}

    def fresh(sentences: Iterator[Sequence[str]]) -> Iterator[list[str]]:
        for words in map(_model_words, sentences):
            if (letters := _letters(words)) not in seen:
                seen.add(letters)
                # Every output ends with a mark, but many captions and commands do not.
                yield [*words, "."] if words and words[-1][-1].isalnum() else words

    def others() -> Iterator[Sequence[str]]:
        yield from (record.require_sentence().words for record in stages.each(silver, 0, 0))
        for paragraph in stages.each(text, 0, _READING_SHARE):
            yield from (tokenize(sentence).words for sentence in split_sentences(paragraph))

    size = sum(map(len, text)) + sum(len(record.require_sentence().text) for record in silver)
    arpa = estimate_arpa(
        fresh(others()),
        order=_ORDER,
        min_counts=_MIN_COUNTS if size >= _LEAST_CHARACTERS_TO_PRUNE else (1,),
        protected=fresh(record.require_sentence().words for record in stages.each(gold, 0, 0)),
        heartbeat=lambda: stages.report(_READING_SHARE),
    )
    return LanguageModel.from_arpa(arpa)


def staged_language_model(
    gold: Sequence[Record],
    silver: Sequence[Record],
    text: Sequence[str],
    dev: Sequence[Record],
    inputs: str,
    stages: Stages,
) -> LanguageModel:
    """Estimate the model as a stage of training, whose fingerprint is ``inputs``."""
    return stages.run(
        "language model",
        inputs,
        lambda: estimate_language_model(gold, silver, text, dev, stages),
        lambda result, folder: result.save(folder / _CHECKPOINT_FILE),
        lambda folder: LanguageModel.load(folder / _CHECKPOINT_FILE),
    )
