"""Parse English to Abstract Meaning Representation and generate English back. See docs/library.md."""

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from amrweb._coreference import suggest_links
    from amrweb._library import align, generate, interval, paired_test, parse, read, realise, score, score_all, write

__all__ = [
    "align",
    "generate",
    "interval",
    "paired_test",
    "parse",
    "read",
    "realise",
    "score",
    "score_all",
    "suggest_links",
    "write",
]


def __getattr__(name: str) -> object:
    # Every command and worker imports this package, and most need none of these.
    if name in __all__:
        from amrweb import _coreference, _library

        return getattr(_coreference if name == "suggest_links" else _library, name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
