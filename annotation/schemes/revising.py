"""Changing what a corpus adds to its scheme. Each change starts from the latest revision, and makes another."""

import hashlib
import json
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any

from django.db import transaction
from django.shortcuts import get_object_or_404

from amrcore.errors import InputError
from amrcore.scheme import Definition, definition_from_table, definition_to_table
from amrweb.accounts.models import User
from amrweb.api.errors import Conflict
from amrweb.graphs.values import Json
from annotation.models import BuiltInScheme, Corpus
from annotation.schemes.loading import additions_in
from annotation.schemes.models import SchemeRevision
from annotation.search.indexing import index_again

TABLES = ("roles", "attributes", "reifications", "rolesets", "replaced-roles")
LISTS = ("entity-types", "concepts", "remove", "skipped-checks", "tolerated-roles")
MOST_CHARACTERS = 8_000_000
_MOST_NAMED = 5


def locked(corpus: Corpus) -> Corpus:
    """The corpus as it now is, held against other changes until the transaction ends."""
    return get_object_or_404(Corpus.objects.select_for_update(no_key=True), pk=corpus.pk)


@transaction.atomic
def revise(corpus: Corpus, user: User | None, change: Callable[[Definition], Definition]) -> str:
    """Store what ``change`` makes of the additions, and say what that changed. An ``extends`` goes to the corpus."""
    corpus = locked(corpus)
    old = additions_in(corpus.scheme_revisions.first())
    new = change(old)
    base = new.extends.lower() or corpus.scheme
    if base not in BuiltInScheme.values:
        raise InputError(f"The scheme extends {new.extends}: upload that file with it, or have it extend amr or umr")
    table = definition_to_table(replace(new, extends=""))
    parts = _differences(definition_to_table(old), table)
    if base != corpus.scheme:
        parts.insert(0, f"Extends {base}")
    if summary := ". ".join(parts):
        corpus.scheme, corpus.scheme_digest = base, add_revision(corpus, user, table, summary).digest * bool(table)
        corpus.save(update_fields=["scheme", "scheme_digest"])
        index_again(corpus)
    return summary


def add_revision(corpus: Corpus, user: User | None, table: Json, summary: str, **fields: Any) -> SchemeRevision:
    text = json.dumps(table, ensure_ascii=False, separators=(",", ":"))
    if len(text) > MOST_CHARACTERS:
        raise InputError(f"The scheme would have more than {MOST_CHARACTERS:,} characters")
    digest = hashlib.sha256(text.encode()).hexdigest()[:32]
    return corpus.scheme_revisions.create(author=user, table=text, digest=digest, summary=summary, **fields)


def with_changes(additions: Definition, changes: Sequence[Json]) -> Definition:
    """Set or drop single entries. One that names what it ``was`` is refused if someone has changed it since."""
    table = definition_to_table(additions)
    entries = entries_of(table)
    for change in changes:
        section, value = change["section"], change["value"]
        name, value = _spelt(section, change["name"], value)
        current = entries.get((section, name))
        if "was" in change and current not in (change["was"], value):
            happened = "removed" if current is None else "added" if change["was"] is None else "changed"
            raise Conflict(f"{_named(section, name)} has been {happened} meanwhile: look at it as it is now")
        entries[section, name] = value
    changed: Json = {key: value for key, value in table.items() if key not in (*TABLES, *LISTS)}
    for (section, name), value in entries.items():
        if value is not None and section in LISTS:
            changed.setdefault(section, []).append(name)
        elif value is not None:
            changed.setdefault(section, {})[name] = value
    return definition_from_table(changed)


def entries_of(table: Json) -> dict[tuple[str, str], Any]:
    """A table's entries by section and name. One that is only listed has the value True."""
    listed = {(section, name): True for section in LISTS for name in table.get(section, ())}
    return {(section, name): value for section in TABLES for name, value in table.get(section, {}).items()} | listed


def _spelt(section: str, name: str, value: Any) -> tuple[str, Any]:
    """An entry as it would be stored."""
    if value is None and section in TABLES:
        return name.removeprefix(":"), None
    table = definition_to_table(definition_from_table({section: [name] if section in LISTS else {name: value}}))
    (((_, spelt), stored),) = entries_of(table).items()
    return spelt, None if value in (None, False) and section in LISTS else stored


def _named(section: str, name: str) -> str:
    if section in ("remove", "skipped-checks"):
        return f"the {'removal' if section == 'remove' else 'skipping'} of {name}"
    return name if section in ("rolesets", "entity-types", "concepts") else f":{name}"


def _differences(old: Json, new: Json) -> list[str]:
    before, after = entries_of(old), entries_of(new)
    groups = {
        "Added": [key for key in after if key not in before],
        "Changed": [key for key in after if key in before and json.dumps(before[key]) != json.dumps(after[key])],
        "Removed": [key for key in before if key not in after],
    }
    parts = []
    for verb, keys in groups.items():
        more = f" and {len(keys) - _MOST_NAMED:,} more" if keys[_MOST_NAMED:] else ""
        parts += [f"{verb} {', '.join(_named(*key) for key in keys[:_MOST_NAMED])}{more}"] if keys else []
    settings = [key for key in old | new if key not in (*TABLES, *LISTS) and old.get(key) != new.get(key)]
    return parts + [f"Set {key} to {new.get(key, 'its default')}" for key in settings]
