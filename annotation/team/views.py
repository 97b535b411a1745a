"""The team's pages."""

from django.contrib.auth import login
from django.contrib.auth.decorators import login_not_required
from django.db import IntegrityError, transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_http_methods

from amrweb.accounts.forms import NewAccountForm, account_made_already
from amrweb.accounts.models import User
from annotation.team import inviting
from annotation.team.models import Invitation


@never_cache
@login_not_required
@require_http_methods(["GET", "HEAD", "POST"])
def join(request: HttpRequest, key: str) -> HttpResponse:
    """Opening the link changes nothing, so a mail program's preview cannot use it up."""
    try:
        invitation = inviting.find_invitation(key)
        if isinstance(request.user, User):
            return _join_as(request, invitation, request.user)
        return _join_as_newcomer(request, invitation, key)
    except inviting.BarredFromInvitation as error:
        return render(request, "registration/spent_invitation.html", {"reason": error.message}, status=404)
    except inviting.SpentInvitation:
        return _land_again(request, key) or render(request, "registration/spent_invitation.html", status=404)


def _join_as(request: HttpRequest, invitation: Invitation, user: User) -> HttpResponse:
    if request.method == "POST":
        inviting.accept(invitation, user)
        return redirect(invitation.corpus)
    inviting.require_unbarred(invitation, user)
    context = {"invitation": invitation, "adds_nothing": inviting.adds_nothing(invitation, user)}
    return render(request, "registration/join.html", context)


def _join_as_newcomer(request: HttpRequest, invitation: Invitation, key: str) -> HttpResponse:
    form = NewAccountForm(request.POST if request.method == "POST" else None)
    if form.is_valid():
        user = form.save(commit=False)  # hashing is slow, and so stays outside the transaction
        try:
            with transaction.atomic():
                user.save()
                inviting.accept(invitation, user)
        except IntegrityError:
            form.add_error("username", user.unique_error_message(User, ["username"]))
        else:
            login(request, user)
            return redirect(invitation.corpus)
    context = {"invitation": invitation, "form": form}
    return _land_again(request, key) or render(request, "registration/join.html", context)


def _land_again(request: HttpRequest, key: str) -> HttpResponse | None:
    """Lead someone who has joined to the corpus. If the form was sent twice, the browser heeds only this answer."""
    if isinstance(request.user, User):
        corpus = inviting.joined_already(key, request.user.username)
        return redirect(corpus) if corpus else None
    name = User.normalize_username(request.POST.get("username", "").strip())
    corpus = inviting.joined_already(key, name) if name.isprintable() else None
    if corpus is None or (user := account_made_already(request)) is None:
        return None
    login(request, user)
    return redirect(corpus)
