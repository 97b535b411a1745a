"""Training sentences as the generator is to write them, and their tense."""

from __future__ import annotations

import re
import unicodedata

from amrcore._text.markup import without_markup
from amrcore.english import detokenize, tag, tokenize

_TOKENISED = re.compile(r" [.,;:!?](?: |$)| n't\b| '(?:s|m|d|re|ve|ll)\b|@-@")
_PLAIN_MARKS = str.maketrans({"“": '"', "”": '"', "‘": "'", "’": "'", "−": "-", "‐": "-", "…": "..."})
_SPELLINGS = {"will n't": "wo n't", "can n't": "ca n't", "shall n't": "sha n't", " - - ": " -- ", "@/@": "/"}
_TENSE_OF_TAG = {"VBD": "past", "VBZ": "present", "VBP": "present"}
_FUTURE_WORDS = ("will", "wo", "shall", "sha", "'ll")


def written_form(text: str) -> str:
    """Undo tokenising, and remove markup and a quotation mark whose partner is in another sentence.

    >>> written_form('" i will n\\'t say <i>why</i> , prince .')
    "I won't say why, prince."
    """
    text = " ".join(without_markup(unicodedata.normalize("NFC", text)).translate(_PLAIN_MARKS).split())
    if text.count('"') % 2:
        before, _, after = text.rpartition('"') if text.endswith('"') else text.partition('"')
        text = f"{before}{after}".strip()
    if _TOKENISED.search(text):
        for tokenised, usual in _SPELLINGS.items():
            text = text.replace(tokenised, usual)
        text = detokenize(text.split())
    text = re.sub(r"(?<!\S)i(?=[ ']|$)", "I", text)
    return text[0].upper() + text[1:] if re.match(r"[a-z]+(?:[ ,.?!']|$)", text) else text


def tenses_of(text: str) -> set[str]:
    """The tenses of a sentence's finite verbs. English says a future condition in the present.

    >>> tenses_of("If it rains, we will stay."), tenses_of("She slept."), tenses_of("A red door")
    ({'future'}, {'past'}, set())
    """
    words = tokenize(text).words
    tagged = list(zip(words, tag(words), strict=True))
    tenses = {_TENSE_OF_TAG[part] for _, part in tagged if part in _TENSE_OF_TAG}
    is_future = any(part == "MD" and word.lower() in _FUTURE_WORDS for word, part in tagged)
    return tenses - {"present"} | {"future"} if is_future else tenses
