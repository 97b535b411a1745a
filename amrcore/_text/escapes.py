"""Other tokenisers' escapes, and typographic punctuation.

`unescape` is the one table. The shipped tagger, aligner and parsers each learnt from words with only some escapes
undone, or with other plain marks. One form for all would change their input, so a model's own form below stays
until that model's next training.
"""

from __future__ import annotations

_ESCAPES = {"-LRB-": "(", "-RRB-": ")", "-LSB-": "[", "-RSB-": "]", "-LCB-": "{", "-RCB-": "}"}
_ESCAPES |= {"&AMP;": "&", "&LT;": "<", "&GT;": ">", "&QUOT;": '"', "&APOS;": "'"}
_TREEBANK_QUOTES = ("``", "''")
_PLAIN_QUOTES = {"‘": "'", "’": "'", "“": '"', "”": '"'}

_TAGGER_MARKS = str.maketrans({**_PLAIN_QUOTES, "—": "--", "–": "-", "…": "..."})
_ALIGNER_ESCAPES = frozenset({"-lrb-", "-rrb-", "@-@", "@/@", "@:@", "@-", "-@"})
_PARSER_ESCAPES = frozenset({"-LRB-", "-RRB-", "@-@", "@/@", "@:@", "@_@"})
_PARSER_MARKS = str.maketrans({**_PLAIN_QUOTES, **dict.fromkeys("–—‐‑", "-")})


def unescape(word: str) -> str:
    """Undo a tokeniser's escapes.

    >>> [unescape(word) for word in ("-LRB-", "@-@", "@/", "@", "@kim")]
    ['(', '-', '/', '@', '@kim']
    """
    bare = word.strip("@")
    return _ESCAPES.get(word.upper(), bare if bare and not bare[0].isalnum() else word)


def tagger_form(word: str) -> str:
    """A token as the part-of-speech tagger reads it."""
    return '"' if word in _TREEBANK_QUOTES else unescape(word).translate(_TAGGER_MARKS)


def aligner_form(word: str) -> str:
    """A token as the aligners read it, in lower case.

    >>> aligner_form("@-@"), aligner_form("N’T")
    ('-', "n't")
    """
    lowered = word.lower().replace("’", "'")
    return unescape(lowered) if lowered in _ALIGNER_ESCAPES else lowered


def parser_form(word: str) -> str:
    """A token as the parsers read it.

    >>> parser_form("-LRB-"), parser_form("``"), parser_form("1990–91")
    ('(', '"', '1990-91')
    """
    if word in _TREEBANK_QUOTES:
        return '"'
    return unescape(word) if word in _PARSER_ESCAPES else word.translate(_PARSER_MARKS)
