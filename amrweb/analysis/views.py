"""The pages of one evaluation."""

from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404

from amrweb.accounts.requests import user_of
from amrweb.analysis.models import Evaluation
from amrweb.pages import page


def evaluation_page(request: HttpRequest, pk: int, template: str) -> HttpResponse:
    return page(request, template, evaluation=get_object_or_404(Evaluation.objects.open_to(user_of(request)), pk=pk))
