"""The country, region or faith that an adjective, a name for its people or an abbreviation stands for."""

from __future__ import annotations

from collections.abc import Sequence

from amrcore._text.demonyms import demonyms

# In lower case these are other words.
_NEED_CAPITAL = frozenset({"us", "pole", "poles", "polish", "western", "westerns", "swede", "swedes"})


def country_of(words: Sequence[str]) -> tuple[str, ...] | None:
    """The words of the name that the whole span stands for, or None.

    >>> country_of(["Chinese"]), country_of(["U.S."]), country_of(["South", "Koreans"]), country_of(["us"])
    (('China',), ('United', 'States'), ('South', 'Korea'), None)
    """
    written = " ".join(word for word in words if word not in ("-", "@-@")).replace("-", " ")
    if written in _NEED_CAPITAL or written == "Us" or "-" in (*words[:1], *words[-1:]):
        return None
    is_dotted = written.count(".") > 1 or written[1:2] == "."
    return demonyms().get((written.replace(".", "") if is_dotted else written).lower())
