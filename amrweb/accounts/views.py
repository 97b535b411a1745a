"""The pages that log in, change a password, and create the first administrator."""

from typing import Any

from django.contrib.auth import login
from django.contrib.auth import views as auth_views
from django.contrib.auth.decorators import login_not_required
from django.contrib.messages.views import SuccessMessageMixin
from django.db import transaction
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse_lazy
from django.utils.crypto import constant_time_compare
from django.views.decorators.cache import never_cache

from amrweb.accounts.forms import LoginForm, NewAccountForm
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


class PasswordChangeView(SuccessMessageMixin, auth_views.PasswordChangeView):
    template_name = "registration/password_change.html"
    success_url = reverse_lazy("account")
    success_message = "Your password has been changed."


@never_cache
@login_not_required
def setup(request: HttpRequest, token: str) -> HttpResponse:
    if not needs_setup():
        return redirect("parse")
    if not constant_time_compare(token, setup_token()):
        raise Http404
    form = NewAccountForm(request.POST or None, instance=User(is_superuser=True))
    if not form.is_valid():
        return render(request, "registration/setup.html", {"form": form})
    with transaction.atomic():
        if needs_setup():
            login(request, form.save())
    return redirect("parse")
