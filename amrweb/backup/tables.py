"""The database as lines of JSON, and back.

Both ways use the models as the recorded migrations left them, not today's. So a new release can back up a database
before upgrading it, and can restore any older backup.
"""

import json
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import date
from itertools import islice
from typing import Any
from uuid import UUID

from django.core.exceptions import ValidationError
from django.db import DatabaseError, connection, transaction
from django.db.migrations.executor import MigrationExecutor
from django.db.migrations.loader import MigrationLoader
from django.db.migrations.state import ProjectState
from django.db.models import AutoField, Model

from amrcore.errors import AmrError
from amrweb.backup.archive import Manifest, Table, Writer

_ROWS_AT_ONCE = 200
# A restored heartbeat would pass for a live worker, and hold up the jobs that were running.
# Lessons are large, and are learnt again when they are needed.
_LEFT_EMPTY = ("jobs_worker", "suggestions_lesson")


@contextmanager
def snapshot() -> Iterator[list[str]]:
    """See the database as it is now, without holding up those who write. Gives the migrations that it has had."""
    connection.ensure_connection()
    if connection.vendor == "sqlite":
        connection.transaction_mode = "DEFERRED"  # type: ignore[attr-defined]
    try:
        with transaction.atomic(), connection.cursor() as cursor:
            if connection.vendor == "postgresql":
                cursor.execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ READ ONLY")
            yield sorted(f"{app}.{name}" for app, name in MigrationLoader(connection).applied_migrations)
    finally:
        connection.close()


def dump(writer: Writer, migrations: list[str]) -> None:
    """Write every table. Call it inside the `snapshot`."""
    loader = MigrationLoader(None)
    state = loader.project_state(_known(migrations, loader, "database"))
    writer.manifest.migrations = migrations
    for name, model in _models(state).items():
        table = writer.manifest.tables[name] = Table([str(field.column) for field in model._meta.concrete_fields])
        writer.add(_member(name), () if name in _LEFT_EMPTY else _lines(model, table))
        table.last_id = _last_id(model)


@contextmanager
def loading(archive: zipfile.ZipFile, manifest: Manifest) -> Iterator[None]:
    """Make and fill the tables in one transaction, which commits when the block ends."""
    # Rows refer to one another in circles. SQLite's checks can be turned off only outside a transaction.
    with connection.constraint_checks_disabled(), transaction.atomic():
        models = _models(_migrate_to(manifest.migrations))
        if odd := models.keys() ^ manifest.tables.keys():
            raise AmrError(f"The backup does not fit its own migrations, at the table {min(odd)}: use another copy")
        if connection.vendor == "postgresql":
            with connection.cursor() as cursor:
                cursor.execute("SET CONSTRAINTS ALL DEFERRED")  # a migration that adds a key makes it immediate
        for name, model in models.items():
            try:
                with archive.open(_member(name)) as lines:
                    _fill(model, manifest.tables[name], lines)
            except (DatabaseError, KeyError, TypeError, ValueError, ValidationError) as error:
                raise AmrError(f"The table {name} cannot be restored: {error}") from error
        connection.check_constraints()
        yield


def _member(table: str) -> str:
    return f"tables/{table}.jsonl"


def _known(migrations: list[str], loader: MigrationLoader, owner: str) -> list[tuple[str, str]]:
    keys = {f"{app}.{name}": (app, name) for app, name in loader.graph.nodes}
    if unknown := set(migrations) - keys.keys():
        raise AmrError(f"The {owner} is from a later amrweb (it has the migration {min(unknown)}): upgrade first")
    return [keys[migration] for migration in migrations]


def _models(state: ProjectState) -> dict[str, type[Model]]:
    models = state.apps.get_models(include_auto_created=True)
    return {model._meta.db_table: model for model in models if model._meta.managed and not model._meta.proxy}


def _lines(model: type[Model], table: Table) -> Iterator[bytes]:
    rows = model._base_manager.order_by("pk").values_list(*(field.attname for field in model._meta.concrete_fields))
    for row in rows.iterator(_ROWS_AT_ONCE):
        table.rows += 1
        yield f"{json.dumps(row, separators=(',', ':'), default=_as_text)}\n".encode()


def _as_text(value: object) -> str:
    if isinstance(value, date):
        return value.isoformat()  # Django's own encoder drops the microseconds
    if isinstance(value, UUID):
        return str(value)
    raise TypeError(f"A backup has no notation for {type(value).__name__}")


def _migrate_to(migrations: list[str]) -> ProjectState:
    executor = MigrationExecutor(connection)
    wanted = _known(migrations, executor.loader, "backup")
    whole_plan = executor.migration_plan(executor.loader.graph.leaf_nodes(), clean_start=True)
    return executor.migrate(wanted, [(step, False) for step, _ in whole_plan if (step.app_label, step.name) in wanted])


def _fill(model: type[Model], table: Table, lines: Iterator[bytes]) -> None:
    """Plain SQL, since saving a model would stamp it with the present time."""
    quote, by_column = connection.ops.quote_name, {field.column: field for field in model._meta.concrete_fields}
    fields = [by_column[column] for column in table.columns]
    name, columns = quote(model._meta.db_table), ", ".join(map(quote, table.columns))
    insert = f"INSERT INTO {name} ({columns}) VALUES ({', '.join(['%s'] * len(fields))})"

    def values(line: bytes) -> list[Any]:
        pairs = zip(fields, json.loads(line), strict=True)
        return [field.get_db_prep_save(field.to_python(value), cursor.db) for field, value in pairs]

    with connection.cursor() as cursor:
        cursor.execute(f"DELETE FROM {name}")  # a migration may have added rows, which the backup has too
        while batch := list(islice(lines, _ROWS_AT_ONCE)):
            cursor.executemany(insert, [values(line) for line in batch])
    if table.last_id:
        _set_last_id(model, table.last_id)


def _last_id(model: type[Model]) -> int | None:
    """Links, and the count towards the next retraining, rely on an id never being given out again."""
    meta = model._meta
    if not isinstance(meta.pk, AutoField):
        return None
    with connection.cursor() as cursor:
        if connection.vendor == "sqlite":
            cursor.execute("SELECT max(seq) FROM sqlite_sequence WHERE name = %s", [meta.db_table])
        else:
            query = "SELECT pg_sequence_last_value(pg_get_serial_sequence(%s, %s)::regclass)"
            cursor.execute(query, [meta.db_table, meta.pk.column])
        return cursor.fetchone()[0] or None


def _set_last_id(model: type[Model], last_id: int) -> None:
    meta = model._meta
    with connection.cursor() as cursor:
        if connection.vendor == "sqlite":
            cursor.execute("DELETE FROM sqlite_sequence WHERE name = %s", [meta.db_table])
            cursor.execute("INSERT INTO sqlite_sequence VALUES (%s, %s)", [meta.db_table, last_id])
        else:
            query = "SELECT setval(pg_get_serial_sequence(%s, %s), %s)"
            cursor.execute(query, [meta.db_table, meta.pk.column, last_id])
