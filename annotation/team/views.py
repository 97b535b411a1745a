"""The team's pages."""

from django.contrib.auth import login
from django.contrib.auth.decorators import login_not_required
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_http_methods

from amrweb.accounts.forms import NewAccountForm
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
        return _join_as_newcomer(request, invitation)
    except inviting.SpentInvitation:
        return render(request, "registration/spent_invitation.html", status=404)


def _join_as(request: HttpRequest, invitation: Invitation, user: User) -> HttpResponse:
    if request.method == "POST":
        inviting.accept(invitation, user)
        return redirect(invitation.corpus)
    context = {"invitation": invitation, "adds_nothing": inviting.adds_nothing(invitation, user)}
    return render(request, "registration/join.html", context)


def _join_as_newcomer(request: HttpRequest, invitation: Invitation) -> HttpResponse:
    form = NewAccountForm(request.POST if request.method == "POST" else None)
    if not form.is_valid():
        return render(request, "registration/join.html", {"invitation": invitation, "form": form})
    user = form.save(commit=False)  # hashing is slow, and so stays outside the transaction
    with transaction.atomic():
        user.save()
        inviting.accept(invitation, user)
    login(request, user)
    return redirect(invitation.corpus)
