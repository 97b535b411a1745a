"""Scheme files, which are TOML and may extend one another."""

from __future__ import annotations

import re
import tomllib
from functools import cache
from os import PathLike
from pathlib import Path

import tomli_w

from amrcore.errors import InputError
from amrcore.formats import decode_text
from amrcore.frames import Frames, default_frames
from amrcore.language import ENGLISH, checked_language
from amrcore.scheme._definition import Definition
from amrcore.scheme._scheme import Scheme
from amrcore.scheme._tables import EntryError, definition_from_table, definition_to_table

BUILT_IN_SCHEMES = ("amr", "umr")
"""The names of the schemes that come with the package."""

_TOML_PLACE = re.compile(r"(.*) \(at (?:line (\d+), column (\d+)|end of document)\)", re.DOTALL)


def load_scheme(
    source: str | PathLike[str] = "amr", *, language: str = ENGLISH, propbank: Frames | None = None
) -> Scheme:
    """Give a built-in scheme, or that of a file with all that it extends. A fault raises `InputError`.

    ``source`` is ``"amr"``, ``"umr"`` or a TOML file's path. ``language`` is the tag of the text's language.
    ``propbank`` replaces the list of the frames that AMR uses, which is the open data folder's or the built-in one.

    >>> load_scheme("amr").roles[":poss"]
    'whose'
    """
    definition = _whole_definition(source, Path(), ())
    return Scheme(definition, default_frames() if propbank is None else propbank, checked_language(language))


def read_definition(text: str, *, source: str | None = None) -> Definition:
    r"""Read the ``text`` of one scheme file. An `InputError` names ``source``, the line and the entry.

    >>> read_definition('extends = "amr"\n[rolesets.stack-20]\nARG1 = "what is stacked"').rolesets
    {'stack-20': Roleset(roles={':ARG1': 'what is stacked'}, description='')}
    """
    text = text.removeprefix("\ufeff")
    try:
        return definition_from_table(tomllib.loads(text))
    except tomllib.TOMLDecodeError as error:
        raise _syntax_error(text, str(error), source) from error
    except RecursionError as error:
        raise InputError("This is not a scheme file: its brackets nest too deeply", source=source) from error
    except EntryError as error:
        raise InputError(error.message, source=source, line=_line_of(error.keys, text)) from None


def write_definition(definition: Definition) -> str:
    """Give the text of a scheme file that says what ``definition`` does.

    >>> print(write_definition(Definition(extends="amr", roles={":size": "how big"})), end="")
    extends = "amr"
    <BLANKLINE>
    [roles]
    size = "how big"
    """
    return tomli_w.dumps(definition_to_table(definition))


@cache
def built_in_definition(name: str) -> Definition:
    return read_definition(Path(__file__).with_name(f"{name}.toml").read_text(encoding="utf-8"))


def _whole_definition(source: str | PathLike[str], folder: Path, extending: tuple[Path, ...]) -> Definition:
    if isinstance(source, str) and source.lower() in BUILT_IN_SCHEMES:
        return built_in_definition(source.lower())
    path, asker = folder / source, str(extending[-1]) if extending else None
    try:
        if path.resolve() in (each.resolve() for each in extending):
            raise InputError(f"The schemes extend each other in a circle, through {source}")
        text = decode_text(path.read_bytes())
        if not text.strip():
            raise InputError('The scheme file is empty: begin it with extends = "amr"')
    except (OSError, ValueError) as error:
        cause = getattr(error, "strerror", None) or error
        message = f"The scheme {source} is neither amr nor umr, nor a file that can be read: {cause}"
        raise InputError(message, source=asker) from error
    except InputError as error:
        error.source = str(path)
        raise
    own = read_definition(text, source=str(path))
    base = _whole_definition(own.extends, path.parent, (*extending, path)) if own.extends else Definition()
    return base.followed_by(Definition(name=path.stem)).followed_by(own)


def _syntax_error(text: str, complaint: str, source: str | None) -> InputError:
    place = _TOML_PLACE.fullmatch(complaint)
    line = int(place[2]) if place and place[2] else text.count("\n") + 1
    written = text.split("\n")[line - 1].strip()
    advice = ""
    if re.search("[“”‘’]", written):
        advice = '. Use straight quotes, as in size = "how big"'
    elif re.match(r'[^"\'=#]*(?:[:*]|[^\x00-\x7f])', written):
        advice = '. A name with a colon or a letter beyond a to z goes in quotes, as in ":size" = "how big"'
    message = f"This is not TOML: {place[1] if place else complaint}{advice}"
    return InputError(message, source=source, line=line, column=int(place[3]) if place and place[3] else None)


def _line_of(keys: tuple[str, ...], text: str) -> int | None:
    """tomllib keeps no places, so each key is looked for after the one that holds it."""
    found, position = None, 0
    for key in keys:
        pattern = re.compile(rf"""(?m)^(?:[^#\n]*?[\s\[.{{,])?["']?({re.escape(key)})["']?\s*[=\].]""")
        if not (found := pattern.search(text, text.rfind("\n", 0, position) + 1) or found):
            return None
        position = found.start(1)
    return text.count("\n", 0, position) + 1 if found else None
