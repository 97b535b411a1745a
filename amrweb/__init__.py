"""Parse English to Abstract Meaning Representation and generate English back. See docs/library.md."""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from amrcore.errors import AmrError
    from amrcore.record import Record
    from amrweb._coreference import suggest_links
    from amrweb._library import (
        align,
        generate,
        interval,
        itergenerate,
        iterparse,
        paired_test,
        parse,
        read,
        realise,
        score,
        score_all,
        write,
    )

__all__ = [
    "AmrError",
    "Record",
    "align",
    "generate",
    "interval",
    "itergenerate",
    "iterparse",
    "paired_test",
    "parse",
    "read",
    "realise",
    "score",
    "score_all",
    "suggest_links",
    "write",
]
_HOMES = {"AmrError": "amrcore.errors", "Record": "amrcore.record", "suggest_links": "amrweb._coreference"}


def __getattr__(name: str) -> object:
    # Every command and worker imports this package, and most need none of these.
    if name in __all__:
        return getattr(import_module(_HOMES.get(name, "amrweb._library")), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
