"""The forms that make and change an account, and that log in."""

import logging
from typing import Any

from django import forms
from django.contrib.admin.forms import AdminAuthenticationForm
from django.contrib.auth.forms import AuthenticationForm, PasswordChangeForm, UserChangeForm, UserCreationForm
from django.core.exceptions import ValidationError
from django.http import HttpRequest

from amrweb.accounts.models import User
from amrweb.accounts.throttling import LoginAttempt
from amrweb.api.errors import Throttled

_logger = logging.getLogger(__name__)


class NewAccountForm(UserCreationForm):
    class Meta:
        model = User
        fields = ["username"]


class AccountChangeForm(UserChangeForm):
    """Keeps an administrator who can sign in. With none, the set-up link would open again."""

    def clean(self) -> dict[str, Any] | None:
        cleaned = super().clean()
        stays = self.cleaned_data.get("is_superuser") and self.cleaned_data.get("is_active")
        # The admin's transaction holds these rows, so that two administrators cannot each demote the other.
        administrators = User.objects.select_for_update().filter(is_superuser=True, is_active=True).order_by("pk")
        if not stays and list(administrators) == [self.instance]:
            raise ValidationError(f"{self.instance} is the only administrator: make someone else one first.")
        return cleaned


class NewPasswordForm(PasswordChangeForm):
    """API tokens do not depend on the password, so whoever has some is asked about them."""

    def __init__(self, user: User, *args: Any, **kwargs: Any) -> None:
        super().__init__(user, *args, **kwargs)
        if names := list(user.api_tokens.values_list("name", flat=True)):
            label = f"Also revoke my API token{'s' * (len(names) > 1)}: {', '.join(names)}"
            advice = "Otherwise they go on working. Revoke them if someone else may have known your password."
            self.fields["revoke_tokens"] = forms.BooleanField(required=False, label=label, help_text=advice)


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


def account_made_already(request: HttpRequest) -> User | None:
    """The account that an earlier sending of this `NewAccountForm` made. It is a login, and is throttled as one."""
    form = LoginForm(request, {"username": request.POST.get("username"), "password": request.POST.get("password1")})
    return form.get_user() if form.is_valid() else None


def _log_refusal(username: str, address: str, reason: str) -> None:
    # An unknown name may be a password in the wrong field.
    who = repr(username) if User.objects.filter(username=username).exists() else "an unknown user"
    _logger.warning("Login refused for %s from %s: %s", who, address, reason)
