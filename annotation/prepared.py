"""Queries that are compiled once. Django takes far longer to build one with subqueries than a database to answer it."""

from collections.abc import Callable, Hashable
from copy import copy
from functools import lru_cache
from typing import Any

from django.db import DEFAULT_DB_ALIAS, connections
from django.db.models import QuerySet

from amrweb.accounts.models import User

_FIRST_STAND_IN = 2**62 + 1  # above any id that the API takes


class Prepared:
    """Decorates a function that builds a query from a user, some ids, and options by keyword. A call gives the rows.

    The function is called once for each set of options and kind of user, with stand-ins for the user and the ids. So it
    may only pass those to filters, and must use nothing else that changes, such as the time.
    """

    def __init__(self, build: Callable[..., QuerySet[Any, Any]]) -> None:
        self._build = build
        self._compiled = lru_cache(maxsize=64)(self._compile)

    def __call__(self, user: User | None, *ids: int, **options: Hashable) -> list[Any]:
        template, compiled, sql, parameters = self._compiled(user and user.is_administrator, len(ids), **options)
        real = dict(enumerate((user and user.pk, *ids), _FIRST_STAND_IN))
        statement = sql, tuple(real.get(each, each) if isinstance(each, int) else each for each in parameters)
        compiler, rows = copy(compiled), template.all()
        compiler.connection, compiler.as_sql = connections[DEFAULT_DB_ALIAS], lambda: statement
        rows.query.get_compiler = lambda *args, **kwargs: compiler
        return list(rows)

    def _compile(self, is_administrator: bool | None, ids: int, **options: Hashable) -> tuple[Any, Any, str, Any]:
        user = None if is_administrator is None else User(pk=_FIRST_STAND_IN, is_superuser=is_administrator)
        template = self._build(user, *range(_FIRST_STAND_IN + 1, _FIRST_STAND_IN + 1 + ids), **options)
        compiler = template.query.get_compiler(DEFAULT_DB_ALIAS)
        sql, parameters = compiler.as_sql()
        return template, compiler, sql, parameters
