"""The forms that make an account and that log in."""

import logging
from typing import Any

from django.contrib.admin.forms import AdminAuthenticationForm
from django.contrib.auth.forms import AuthenticationForm, UserCreationForm
from django.core.exceptions import ValidationError

from amrweb.accounts.models import User
from amrweb.accounts.throttling import LoginAttempt
from amrweb.api.errors import Throttled

_logger = logging.getLogger(__name__)


class NewAccountForm(UserCreationForm):
    class Meta:
        model = User
        fields = ["username"]


class LoginForm(AuthenticationForm):
    """Checks no password after too many wrong ones. ``retry_after`` then says for how many seconds."""

    retry_after: int | None = None

    def clean(self) -> dict[str, Any]:
        if self.errors:
            return self.cleaned_data
        username = self.cleaned_data["username"]
        address = self.request.META.get("REMOTE_ADDR", "") if self.request else ""
        attempt = LoginAttempt(username, address)
        try:
            attempt.count()
            cleaned = super().clean()
        except Throttled as error:
            self.retry_after = error.seconds
            _log_refusal(username, address, "too many wrong passwords")
            raise ValidationError(str(error), code="throttled") from None
        except ValidationError:
            _log_refusal(username, address, "wrong name or password")
            raise
        attempt.succeed()
        return cleaned


class AdminLoginForm(LoginForm, AdminAuthenticationForm):
    """Django's admin has a login page of its own, which shares the limits."""


def _log_refusal(username: str, address: str, reason: str) -> None:
    # An unknown name may be a password in the wrong field.
    who = repr(username) if User.objects.filter(username=username).exists() else "an unknown user"
    _logger.warning("Login refused for %s from %s: %s", who, address, reason)
