"""The adjectives, names for people and abbreviations that stand for a country, a region or a faith."""

from __future__ import annotations

from functools import cache
from pathlib import Path


@cache
def demonyms() -> dict[str, tuple[str, ...]]:
    """The words of the name that each stands for, by its lower case."""
    names: dict[str, tuple[str, ...]] = {}
    for line in Path(__file__).with_name("demonyms.txt").read_text(encoding="utf-8").splitlines():
        if line and not line.startswith("#"):
            name, demonyms = line.split(": ")
            for demonym in demonyms.split(", "):
                for form in _forms(demonym):
                    names.setdefault(form.lower(), tuple(name.split()))
    return names


def _forms(demonym: str) -> tuple[str, ...]:
    if demonym.isupper() or demonym.endswith(("ese", "sh", "ch", "s")):
        return (demonym,)
    if demonym.endswith(("shman", "chman", "sman", "woman")):
        return demonym, f"{demonym[:-2]}en"
    return demonym, f"{demonym}s"
