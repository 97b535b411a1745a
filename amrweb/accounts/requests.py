"""Who sent a request."""

from django.http import HttpRequest
from rest_framework.permissions import BasePermission
from rest_framework.request import Request

from amrweb.accounts.models import User


def user_of(request: HttpRequest | Request) -> User:
    """The user of a request that has passed the login check."""
    assert isinstance(request.user, User)
    return request.user


class IsAdministrator(BasePermission):
    """Admits administrators alone."""

    message = "Only an administrator may do this"

    def has_permission(self, request: Request, view: object) -> bool:
        return isinstance(request.user, User) and request.user.is_administrator
