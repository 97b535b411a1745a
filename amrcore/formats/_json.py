"""JSON from a user's file: parsed, and checked for shape, with errors fit to show."""

from __future__ import annotations

import json
import re
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, TypeVar

from amrcore.errors import InputError

_Value = TypeVar("_Value")
_NAMES = {dict: "an object", list: "a list", str: "a string", int: "a whole number"}


def parse_json(text: str, first_line: int = 1) -> Any:
    """Parse JSON that starts at ``first_line`` of its file."""
    with json_faults(first_line):
        value = json.loads(text)
        refuse_surrogates(value, text)
    return value


def dump_line(value: object) -> str:
    """One line, even for a reader that also ends lines at Unicode's separators."""
    line = json.dumps(value, ensure_ascii=False)
    return re.sub("[\x85\u2028\u2029]", lambda separator: f"\\u{ord(separator[0]):04x}", line) + "\n"


def refuse_surrogates(value: object, text: str) -> None:
    """Fail on an escape that stands for no character, and so could be neither stored nor written."""
    if "\\u" in text:
        json.dumps(value, ensure_ascii=False).encode()


@contextmanager
def json_faults(first_line: int) -> Iterator[None]:
    """Turn the ways in which parsing fails into `InputError`."""
    try:
        yield
    except json.JSONDecodeError as error:
        line = first_line + error.lineno - 1
        raise InputError(
            f"This is not valid JSON: {error.msg.removesuffix(' at').removesuffix(' starting')}",
            line=line,
            column=error.colno,
        ) from error
    except UnicodeEncodeError as error:
        raise InputError("The JSON holds half of a surrogate pair, which is no character", line=first_line) from error
    except (RecursionError, ValueError) as error:
        raise InputError("The JSON is nested too deeply, or holds too long a number", line=first_line) from error


def expect(value: object, kind: type[_Value], what: str) -> _Value:
    """Give the value if it has the type."""
    if not isinstance(value, kind) or isinstance(value, bool):
        raise InputError(f"{what} must be {_NAMES[kind]}")
    return value


def expect_list(value: object, kind: type[_Value], what: str) -> list[_Value]:
    """Give a list whose items all have the type. A missing list is empty."""
    return [expect(item, kind, f"Each of {what}") for item in expect([] if value is None else value, list, what)]
