"""A definition as the plain tables of TOML and JSON, checked entry by entry."""

from __future__ import annotations

import difflib
import re
from collections.abc import Callable, Collection, Iterator, Mapping
from contextlib import contextmanager
from typing import Any, TypeVar

from amrcore.errors import InputError
from amrcore.graph import invert_role, is_inverted, is_symbol
from amrcore.scheme._definition import Attribute, Definition, Reification, Roleset

LEXICONS = ("english", "propbank", "own")
CHECK_CODES = (
    *"unknown-role unknown-value repeated-argument repeated-edge numbering-gap unknown-frame".split(),
    *"unknown-argument malformed-name malformed-date cycle unaligned-node uncovered-word".split(),
    *"changed-number dropped-number dropped-negation changed-word".split(),
    *"added-negation doubled-negation misplaced-negation".split(),
)

_Value = TypeVar("_Value")
_KINDS = {str: "some text in quotes", bool: "true or false", list: "a list in square brackets", dict: "a table"}


class EntryError(InputError):
    """A fault in a scheme, under the ``keys`` that lead to it."""

    keys: tuple[str, ...] = ()


def definition_from_table(table: Mapping[str, Any]) -> Definition:
    """Check a scheme file's parsed ``table``, or raise an `InputError` that names the faulty entry.

    >>> definition_from_table({"extends": "amr", "roles": {"size": "how big"}}).roles
    {':size': 'how big'}
    """
    readers: dict[str, Callable[[Any], object]] = {
        "name": _text,
        "extends": _text,
        "lexicon": lambda value: _one_of(_text(value), LEXICONS, "lexicon"),
        "all-of-propbank": lambda value: _expect(value, bool),
        "remove": lambda value: _list(value, _removed),
        "skipped-checks": lambda value: _list(value, lambda code: _one_of(code, CHECK_CODES, "check")),
        "tolerated-roles": lambda value: _list(value, _role),
        "entity-types": lambda value: _list(value, _symbol),
        "concepts": lambda value: _list(value, _symbol),
        "roles": lambda value: _table(value, _role, lambda _, meaning: _text(meaning)),
        "attributes": lambda value: _table(value, _role, _attribute),
        "replaced-roles": lambda value: _table(value, _role, lambda _, new: _role(_text(new), inverse=True)),
        "reifications": lambda value: _table(value, _role, _reifications),
        "rolesets": lambda value: _table(value, roleset_name, _roleset),
    }
    fields: dict[str, Any] = {}
    try:
        for key, value in table.items():
            with _under(key):
                known = _one_of(key.replace("_", "-"), readers, "key of a scheme")
                fields[known.replace("-", "_")] = readers[known](value)
    except EntryError as error:
        path = ".".join(error.keys).encode(errors="replace").decode()  # JSON may hold half of a surrogate pair
        error.message = f"{path}: {error.message}"
        raise
    return Definition(**fields)


def definition_to_table(definition: Definition) -> dict[str, Any]:
    """The table that `definition_from_table` reads, without the keys that ``definition`` leaves empty.

    >>> definition_to_table(Definition(extends="amr", roles={":size": "how big"}))
    {'extends': 'amr', 'roles': {'size': 'how big'}}
    """
    table = {
        "name": definition.name,
        "extends": definition.extends,
        "lexicon": definition.lexicon,
        "all-of-propbank": definition.all_of_propbank,
        "remove": list(definition.remove),
        "skipped-checks": list(definition.skipped_checks),
        "tolerated-roles": [role[1:] for role in definition.tolerated_roles],
        "entity-types": list(definition.entity_types),
        "concepts": list(definition.concepts),
        "roles": {role[1:]: meaning for role, meaning in definition.roles.items()},
        "attributes": {
            role[1:]: _filled({"description": each.description, "concepts": each.concepts})
            | {"values": list(each.values)}
            for role, each in definition.attributes.items()
        },
        "replaced-roles": {old[1:]: new[1:] for old, new in definition.replaced_roles.items()},
        "reifications": {
            role[1:]: [
                {"concept": row.concept, "source": row.source_role[1:], "target": row.target_role[1:]} for row in rows
            ]
            for role, rows in definition.reifications.items()
        },
        "rolesets": {
            name: _filled({"description": each.description})
            | {role if role == ":description" else role[1:]: meaning for role, meaning in each.roles.items()}
            for name, each in definition.rolesets.items()
        },
    }
    return {key: value for key, value in table.items() if value or value is False}


def roleset_name(name: str) -> str:
    """AMR's spelling of a roleset's name: PropBank writes ``give_up.07``."""
    spelt = re.fullmatch(r"(.+)\.(\d+|LV|XX|YY|yy)", name.strip())
    return _symbol(f"{spelt[1].replace('_', '-')}-{spelt[2]}" if spelt else name)


@contextmanager
def _under(key: str) -> Iterator[None]:
    try:
        yield
    except EntryError as error:
        error.keys = (key, *error.keys)
        raise


def _filled(table: Mapping[str, object]) -> dict[str, object]:
    return {key: value for key, value in table.items() if value}


def _expect(value: object, kind: type[_Value]) -> _Value:
    if not isinstance(value, kind):
        raise EntryError(f"This must be {_KINDS[kind]}")
    return value


def _text(value: object) -> str:
    text = " ".join(_expect(value, str).split())
    if re.search(r"[\x00-\x1f\ud800-\udfff]", text):
        raise EntryError("The text has a control character")
    return text


def _one_of(name: str, known: Collection[str], noun: str) -> str:
    if name not in known:
        close = difflib.get_close_matches(name.lower(), known, n=1)
        advice = f"did you mean {close[0]}?" if close else f"there are {', '.join(known)}"
        raise EntryError(f"{name!r} is not a {noun}: {advice}")
    return name


def _symbol(name: str) -> str:
    if not is_symbol(name := _text(name)):
        raise EntryError(f'{name!r} cannot stand in a graph: it must be one word, with none of " ( ) / : ~')
    return name


def _role(name: str, *, inverse: bool = False) -> str:
    role = ":" + re.sub(r"(?i)^arg(?=\d)", "ARG", _symbol(name.strip().removeprefix(":")))
    if is_inverted(role) and not inverse:
        raise EntryError(f"{role} is read as the inverse of {invert_role(role)}: declare that, and both can be used")
    return role


def _removed(name: str) -> str:
    return _role(name) if name.startswith(":") else roleset_name(name)


def _list(value: object, read: Callable[[str], str]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(read(_text(item)) for item in _expect(value, list)))


def _table(value: object, read_name: Callable[[str], str], read: Callable[[str, Any], _Value]) -> dict[str, _Value]:
    entries = {}
    for key, entry in _expect(value, dict).items():
        with _under(key):
            if (name := read_name(key)) in entries:
                raise EntryError(f"{name} is given twice")
            entries[name] = read(name, entry)
    return entries


def _fields(value: object, required: Collection[str], optional: Collection[str] = ()) -> dict[str, Any]:
    fields = _expect(value, dict)
    for key in fields:
        _one_of(key, (*required, *optional), "key of this table")
    if missing := [key for key in required if key not in fields]:
        raise EntryError(f"This needs {' and '.join(missing)}")
    return fields


def _attribute(role: str, value: object) -> Attribute:
    fields = _fields({"values": value} if isinstance(value, list) else value, ["values"], ["description", "concepts"])
    values = [str(each) if type(each) is int else each for each in _expect(fields["values"], list)]
    description, concepts = _text(fields.get("description", "")), _expect(fields.get("concepts", False), bool)
    return Attribute(_list(values, _symbol), description, concepts)


def _reifications(role: str, value: object) -> tuple[Reification, ...]:
    rows = []
    for each in value if isinstance(value, list) and value else [value]:
        fields = _fields(each, ["concept"], ["source", "target"])
        source, target = _role(_text(fields.get("source", "ARG1"))), _role(_text(fields.get("target", "ARG2")))
        if source == target:
            raise EntryError(f"The source and the target cannot both be {source}")
        rows.append(Reification(role, roleset_name(_text(fields["concept"])), source, target))
    return tuple(rows)


def _roleset(name: str, value: object) -> Roleset:
    roles = dict(_expect(value, dict))
    if any(key.isdigit() and isinstance(each, dict) for key, each in roles.items()):
        raise EntryError(f"A dot parts keys in TOML: write {name}-{next(iter(roles))}")
    description = _text(roles.pop("description", ""))
    return Roleset(_table(roles, _role, lambda _, meaning: _text(meaning)), description)
