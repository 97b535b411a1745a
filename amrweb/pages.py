"""A page is a template that fills itself from the API."""

from django.http import HttpRequest, HttpResponse
from django.middleware.csrf import get_token
from django.shortcuts import render
from django.views.decorators.http import require_safe


@require_safe
def page(request: HttpRequest, template: str, **context: object) -> HttpResponse:
    """Render a page, and set the cookie that its scripts need in order to write."""
    get_token(request)
    return render(request, template, context)
