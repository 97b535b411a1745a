"""The pages that log in and out, change a password, and create the first administrator."""

from typing import Any

from django.contrib import messages
from django.contrib.auth import login
from django.contrib.auth import views as auth_views
from django.contrib.auth.decorators import login_not_required
from django.db import transaction
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse, reverse_lazy
from django.utils.crypto import constant_time_compare
from django.utils.decorators import method_decorator
from django.views.decorators.cache import never_cache

from amrweb.accounts.forms import LoginForm, NewAccountForm, NewPasswordForm, account_made_already
from amrweb.accounts.models import User
from amrweb.accounts.setup import needs_setup, setup_token


class LoginView(auth_views.LoginView):
    form_class = LoginForm

    def form_invalid(self, form: Any) -> HttpResponse:
        response = super().form_invalid(form)
        if form.retry_after is not None:
            response.status_code, response["Retry-After"] = 429, form.retry_after
        return response

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        return super().get_context_data(needs_setup=needs_setup(), **kwargs)


@method_decorator(login_not_required, name="dispatch")
class LogoutView(auth_views.LogoutView):
    def dispatch(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        # Signed out already, as in another tab. The next login must not be led back here.
        if not request.user.is_authenticated:
            return auth_views.redirect_to_login(reverse("parse"))
        return super().dispatch(request, *args, **kwargs)


class PasswordChangeView(auth_views.PasswordChangeView):
    form_class = NewPasswordForm
    template_name = "registration/password_change.html"
    success_url = reverse_lazy("account")

    def form_valid(self, form: Any) -> HttpResponse:
        with transaction.atomic():
            response = super().form_valid(form)
            self._report(form, "Your password has been changed.")
        return response

    def form_invalid(self, form: Any) -> HttpResponse:
        """Sent a second time, the form's old password is wrong because the first time worked."""
        if list(form.errors) == ["old_password"] and form.user.check_password(form.cleaned_data["new_password1"]):
            self._report(form, "That is your password already.")
            return redirect("account")
        return super().form_invalid(form)

    def _report(self, form: Any, outcome: str) -> None:
        tokens = form.user.api_tokens.all()
        number = tokens.count()
        noun = f"Your {number} API tokens" if number > 1 else "Your API token"
        if number and form.cleaned_data.get("revoke_tokens"):
            tokens.delete()
            outcome += f" {noun} {'have' if number > 1 else 'has'} been revoked."
        elif number:
            outcome += f" {noun} still work{'' if number > 1 else 's'}: revoke below any that may have leaked."
        messages.success(self.request, outcome)


@never_cache
@login_not_required
def setup(request: HttpRequest, token: str) -> HttpResponse:
    is_right = constant_time_compare(token, setup_token())
    if needs_setup():
        if not is_right:
            raise Http404
        form = NewAccountForm(request.POST or None, instance=User(is_superuser=True))
        is_valid = form.is_valid()
        with transaction.atomic():
            if needs_setup():
                if not is_valid:
                    return render(request, "registration/setup.html", {"form": form})
                login(request, form.save())
                return redirect("parse")
    if is_right and request.POST and (user := account_made_already(request)):
        login(request, user)
    return redirect("parse")
