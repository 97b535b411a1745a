"""An engine's settings, as a frozen dataclass that ``Training.settings`` overrides."""

from __future__ import annotations

import math
import re
from collections.abc import Mapping
from dataclasses import fields, replace
from typing import TYPE_CHECKING, Any, TypeVar

from amrcore.errors import TrainingError

if TYPE_CHECKING:
    from _typeshed import DataclassInstance

__all__ = ["overridden"]

_Settings = TypeVar("_Settings", bound="DataclassInstance")


def overridden(settings: _Settings, changes: Mapping[str, Any], owner: str) -> _Settings:
    """Apply a user's settings, refusing those that are unknown, of another type than the default, or out of range.

    A field's metadata may give its ``least`` value, which is otherwise 0, its ``most``, or the ``choices`` of a
    string or of a tuple's items. ``owner`` begins the error's sentence: ``"The neural parser"``.
    """
    limits = {entry.name: entry.metadata for entry in fields(settings)}
    checked = {}
    names = {_usual_name(name): name for name in limits} | {name: name for name in limits}
    for given, value in changes.items():
        if given not in names:
            raise TrainingError(f"{owner} has no setting {given!r}: choose from {', '.join(limits)}")
        if (name := names[given]) in checked:
            raise TrainingError(f"{name} and {_usual_name(name)} are one setting: give only one of them")
        checked[name] = _checked(given, value, type(getattr(settings, name)), limits[name])
    return replace(settings, **checked)


def _usual_name(name: str) -> str:
    """Cards keep the names that settings were released with, and users may give the field's own."""
    return re.sub(r"^rounds$|passes$", "epochs", re.sub(r"(?<!learning_)(?<![a-z])rate$", "learning_rate", name))


def _checked(name: str, value: Any, expected: type, limits: Mapping[str, Any]) -> Any:
    if (expected, type(value)) in ((float, int), (tuple, list)):
        value = expected(value)
    given = type(value)
    if given is not expected:
        kind = "list" if expected is tuple else expected.__name__
        raise TrainingError(f"The setting {name} must be of type {kind}, not {value!r}")
    if expected in (int, float):
        least, most = limits.get("least", 0), limits.get("most", math.inf)
        if not least <= value <= most or not math.isfinite(value):
            allowed = f"at least {least}" if most == math.inf else f"from {least} to {most}"
            raise TrainingError(f"The setting {name} must be {allowed}, not {value!r}")
    choices = limits.get("choices")
    if choices and not all(item in choices for item in (value if expected is tuple else [value])):
        verb = "list some of" if expected is tuple else "be one of"
        raise TrainingError(f"The setting {name} must {verb} {', '.join(choices)}, not {value!r}")
    return value
