"""A corpus's guidelines: saving them beside another manager's edits, and showing their Markdown."""

from collections.abc import Sequence
from difflib import SequenceMatcher
from functools import cache, lru_cache

from django.db import transaction
from markdown_it import MarkdownIt

from amrcore.errors import InputError
from amrweb.accounts.models import User
from amrweb.api.errors import Conflict
from annotation.models import Corpus
from annotation.schemes.revising import locked

_Edit = tuple[int, int, tuple[str, ...]]  # the lines from and to, and what takes their place


@transaction.atomic
def save_guidelines(corpus: Corpus, user: User, base: int | None, text: str) -> bool:
    """Add a revision of a text that was begun from ``base``. Tell whether someone else's edits were merged into it."""
    revisions = locked(corpus).guidelines
    latest, started = revisions.first(), revisions.filter(pk=base).first() if base else None
    if base and not started:
        raise InputError(f"Revision {base} is not a revision of these guidelines")
    merged: str | None = text
    if latest and latest != started:
        merged = merge(started.text if started else "", latest.text, text)
    if merged is None:
        raise Conflict(f"{(latest and latest.author) or 'Someone'} has changed the same lines since you began")
    if merged != (latest.text if latest else ""):
        revisions.create(author=user, text=merged)
    return merged.strip() != text.strip()


def merge(base: str, one: str, other: str) -> str | None:
    r"""Make both edits of a text, line by line. Give None if they change the same lines differently.

    >>> merge("a\nb\nc", "A\nb\nc", "a\nb\nc\nd"), merge("a", "b", "c")
    ('A\nb\nc\nd', None)
    """
    lines = base.splitlines()
    edits = sorted(dict.fromkeys((*_edits(lines, one), *_edits(lines, other))), key=lambda edit: edit[:2])
    merged: list[str] = []
    done = 0
    for start, end, new in edits:
        if start < done:
            return None
        merged += (*lines[done:start], *new)
        done = end
    return "\n".join(merged + lines[done:])


def _edits(lines: Sequence[str], text: str) -> list[_Edit]:
    new = text.splitlines()
    steps = SequenceMatcher(None, lines, new).get_opcodes()
    return [(start, end, tuple(new[first:last])) for kind, start, end, first, last in steps if kind != "equal"]


@lru_cache(maxsize=8)
def to_html(text: str) -> str:
    """CommonMark with tables. Markup in the text stays text, and nothing is loaded from elsewhere."""
    markdown = _markdown()
    tokens = markdown.parse(text)
    for token in tokens:
        token.attrs.pop("style", None)  # of a table's cell, which the content security policy would refuse
        if token.type in ("heading_open", "heading_close"):
            token.tag = f"h{min(int(token.tag[1]) + 1, 6)}"  # the page has its own h1
        if token.type in ("heading_open", "paragraph_open", "td_open", "list_item_open"):
            token.attrs["dir"] = "auto"
        for link in (child for child in token.children or () if child.type == "link_open"):
            link.attrs.update(target="_blank", rel="noopener noreferrer")  # the editor holds unsaved work
    html: str = markdown.renderer.render(tokens, markdown.options, {})
    return html


@cache
def _markdown() -> MarkdownIt:
    return MarkdownIt("commonmark", {"html": False}).enable("table").disable("image")
