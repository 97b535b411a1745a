"""Text files of other tools that are neither graphs we read nor English, told by their start."""

from __future__ import annotations

import re

from amrcore.errors import InputError

_SAMPLE = 50_000
_DECLARATION = re.compile(r"\s*+<(?:\?xml\s|!DOCTYPE\s)", re.IGNORECASE)
_ROOT = re.compile(r"(?:\s*+<!--.*?-->){0,9}+\s*+<([A-Za-z][\w:.-]*+)(?:\s[^<>]*+)?>\s*+<[A-Za-z!]", re.DOTALL)
# A sentence may begin with these.
_INLINE = frozenset("a b i u s em strong span sub sup bold italic xref".split())
_WEB_PAGE = re.compile(r"<(?:!doctype html|html[\s>])", re.IGNORECASE)
_CONLL_2012 = re.compile(r"\s*+#begin document \(")

_GIVE_EITHER = "give graphs in PENMAN, or sentences as plain text"
_KINDS_OF_XML = (
    (
        r"<identchain",
        " of coreference",
        "give the file of graphs that it refers to ('amrweb convert' adds it by --links)",
    ),
    (r"<(?:coref|markable|mention)", " of coreference", "give the file of graphs or text that it refers to"),
    (r"<frameset", " of PropBank frames", _GIVE_EITHER),
    (r"<(?:sntamr|amrs?|graph(?:ml)?|node)[\s>]", " of graphs", "export them in PENMAN or as MRP"),
    (r"", "", _GIVE_EITHER),
)


def foreign_file(start: str, source: str | None = None) -> InputError | None:
    r"""Give the one error for a text that starts so, if it is such a file.

    >>> print(foreign_file("<corpus>\n<text>Owls hunt.</text>\n</corpus>"))
    line 1: This is an XML file, which cannot be read: give graphs in PENMAN, or sentences as plain text
    """
    start = start[:_SAMPLE]
    if _CONLL_2012.match(start):
        kind, advice = "a CoNLL-2012 file of coreference", _GIVE_EITHER
    elif not _is_xml(start):
        return None
    elif _WEB_PAGE.search(start):
        kind, advice = "a web page", "save it as plain text (.txt, UTF-8) and try again"
    else:
        content, advice = next(row[1:] for row in _KINDS_OF_XML if re.search(row[0], start, re.IGNORECASE))
        kind = f"an XML file{content}"
    return InputError(f"This is {kind}, which cannot be read: {advice}", source=source, line=1)


def _is_xml(start: str) -> bool:
    if _DECLARATION.match(start):
        return True
    root = _ROOT.match(start)
    if root is None or root[1].lower() in _INLINE:
        return False
    # English may begin with a marked-up title, but then it goes on outside the element.
    _, is_closed, rest = start.partition(f"</{root[1]}>")
    return rest.lstrip()[:1] in ("", "<") if is_closed else "</" in start or "/>" in start
