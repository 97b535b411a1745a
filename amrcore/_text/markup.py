"""XML tags in sentences, as the Bio corpus has them. ISI's tokeniser puts ``@`` where a tag touched a word."""

from __future__ import annotations

import re
from collections.abc import Sequence

TAG_IN_TEXT = (
    r"""</?[A-Za-z][\w:-]{0,40}+(?:[ ][\w:-]{1,40}+=(?:"[^"<>\n]{0,300}+"|'[^'<>\n]{0,300}+')){0,20}+[ ]?/?>"""
)
"""The pattern for running text, where it must be strict: ``a <b and c> d`` has no tag. It takes linear time."""

_TAG_IN_TEXT = re.compile(f"@?{TAG_IN_TEXT}@?")
_TAG = re.compile(r"@?</?[A-Za-z][^<>]*>@?")
_TAG_OPENING = re.compile(r"@?<[A-Za-z][\w:-]*")
_LONGEST_TAG = 8


def is_markup(word: str) -> bool:
    """Tell whether a token is an XML tag.

    >>> [is_markup(word) for word in ("<i>", "</xref>@", "<3", "<=>")]
    [True, True, False, False]
    """
    return word.startswith(("<", "@<")) and _TAG.fullmatch(word) is not None


def markup_tokens(words: Sequence[str]) -> set[int]:
    """Find the tags among tokens, also those that a tokeniser split at the spaces between their attributes.

    >>> markup_tokens('see <xref rid="f1"> 1 </xref>'.split())
    {1, 2, 4}
    """
    found: set[int] = set()
    for start, word in enumerate(words):
        if is_markup(word):
            found.add(start)
        elif _TAG_OPENING.fullmatch(word):
            for end in range(start + 1, min(start + _LONGEST_TAG, len(words))):
                if "=" not in words[end]:
                    break
                if words[end].endswith((">", ">@")):
                    found.update(range(start, end + 1))
                    break
    return found


def without_markup(text: str) -> str:
    """Remove the tags from running text.

    >>> without_markup('<i>p</i> < 0.05 in <xref rid="f1">Figure 1</xref>')
    'p < 0.05 in Figure 1'
    """
    return _TAG_IN_TEXT.sub("", text)


def is_bare_markup(word: str) -> bool:
    """`is_markup` as the shipped parsers learnt it, in which a tag with ``@`` beside it is a word.

    The wider test would change their input, so each parser takes it up only with its next training.
    """
    return is_markup(word) and "@" not in (word[0], word[-1])
