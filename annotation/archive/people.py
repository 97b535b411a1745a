"""The accounts that an archive's usernames stand for on this server."""

import re
from itertools import count

from django.contrib.auth.hashers import make_password

from amrcore.errors import InputError
from amrweb.accounts.models import User

# Nobody can choose a username with a space or a bracket, so one with this mark takes no name from anyone.
_MARK = re.compile(r" \(imported(?: \d{1,4})?\)\Z")
_LONGEST_BEFORE_MARK = 134
_MOST_PEOPLE = 1000


def unmarked(username: str) -> str:
    return _MARK.sub("", username)


def is_marked(username: str) -> bool:
    return unmarked(username) != username


def check_username(username: str) -> None:
    """Allow what an account can be called, with or without the mark."""
    User.username_validator(unmarked(username))


def comparable(username: str | None) -> str | None:
    """What a username has in common with the marked one that an import makes of it."""
    return username and unmarked(username)[:_LONGEST_BEFORE_MARK]


class People:
    """Where the server lacks a name, an account that nobody can sign in to keeps the credit.

    It has that very name only if ``may_take_names``, and is otherwise "name (imported)".
    """

    def __init__(self, *, may_take_names: bool) -> None:
        self._may_take_names = may_take_names
        self.accounts: dict[str, User] = {}

    def account(self, name: str) -> User:
        if name not in self.accounts:
            if len(self.accounts) == _MOST_PEOPLE:
                raise InputError(f"The corpus archive names more than {_MOST_PEOPLE:,} people")
            absent = {"is_active": False, "password": make_password(None)}
            self.accounts[name] = User.objects.get_or_create(username=self._username(name), defaults=absent)[0]
        return self.accounts[name]

    def _username(self, name: str) -> str:
        """Two of the archive's people never get the same one."""
        if not is_marked(name) and (self._may_take_names or User.objects.filter(username=name).exists()):
            return name
        taken = {user.username for user in self.accounts.values()}
        if is_marked(name) and name not in taken:
            return name
        marked = (f"{comparable(name)} (imported{f' {number}' if number > 1 else ''})" for number in count(1))
        return next(username for username in marked if username not in taken)
