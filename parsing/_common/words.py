"""A sentence's words as parsers read them."""

from __future__ import annotations

import re
from collections.abc import Sequence

from amrcore._text.escapes import parser_form
from amrcore._text.markup import is_bare_markup
from amrcore.errors import InputError
from amrcore.sentence import Sentence, Token

MAX_TOKENS = 500

# The shipped parsers were trained with these two, and must read new text in the same way.
plain_word = parser_form
is_markup = is_bare_markup

_NEEDLESS_QUOTES = re.compile(r'^"([-+]|-?\d+(\.\d+)?|imperative|expressive|interrogative)"$')


def check_length(sentence: Sentence) -> None:
    """Refuse a sentence that is too long to parse."""
    if (count := len(sentence.tokens)) > MAX_TOKENS:
        raise InputError(f"The sentence has {count} tokens, and the limit is {MAX_TOKENS}: split it into sentences")


def is_wordless(sentence: Sentence) -> bool:
    """Tell whether a sentence has no letter or digit outside markup, and so nothing to represent."""
    return not any(any(map(str.isalnum, word)) and not is_markup(word) for word in sentence.words)


def plain_label(label: str) -> str:
    """A node's label without the quotes that some corpora put on every constant."""
    return _NEEDLESS_QUOTES.sub(r"\1", label)


def written_words(tokens: Sequence[Token]) -> tuple[str, ...]:
    """Join tokens into the words that a name is spelt with: ``B - Raf`` is one word."""
    words: list[str] = []
    joins_next, last_end = False, -1
    for token in tokens:
        word = plain_word(token.text)
        touches, last_end = token.start == last_end, token.end
        if is_markup(word) or word in ('"', ","):
            joins_next = joins_next or (touches and word != ",")
        elif words and (joins_next or touches or word in ("-", "/", "'s")):
            words[-1] += word
            joins_next = word in ("-", "/")
        else:
            words.append(word)
            joins_next = False
    return tuple(words)
