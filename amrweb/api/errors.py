"""One shape for every error of the API."""

import logging
from collections.abc import Iterator
from typing import Any

from django.contrib.auth.decorators import login_not_required
from django.core import exceptions as django_exceptions
from django.http import Http404, HttpRequest, JsonResponse
from django.views.decorators.csrf import csrf_exempt
from rest_framework import exceptions, serializers
from rest_framework.response import Response

from amrcore.errors import AmrError, InputError
from amrweb.storage import OUTAGES, is_full

_logger = logging.getLogger(__name__)


class Conflict(AmrError):
    """The request is well formed, but does not fit the present state."""


class Throttled(AmrError):
    """Too much has been asked. The same request may succeed after ``seconds``."""

    def __init__(self, message: str, seconds: int) -> None:
        super().__init__(message)
        self.seconds = seconds


class ErrorSerializer(serializers.Serializer[Any]):
    """An error. Which of the optional fields it has depends on its code."""

    code = serializers.CharField()
    message = serializers.CharField()
    line = serializers.IntegerField(required=False, allow_null=True)
    column = serializers.IntegerField(required=False, allow_null=True)
    record = serializers.CharField(required=False, allow_null=True)
    fields = serializers.DictField(  # type: ignore[assignment]
        child=serializers.ListField(child=serializers.CharField()), required=False
    )


def describe(error: AmrError) -> dict[str, Any]:
    """An error's message and place, as JSON."""
    placed = error if isinstance(error, InputError) else InputError(str(error))
    return {"message": placed.message, "line": placed.line, "column": placed.column, "record": placed.record}


def error_response(error: Exception, context: dict[str, Any]) -> Response | None:
    """Answer an exception, or give None for a fault of ours, which Django then logs."""
    if isinstance(error, Conflict):
        return _response(409, "conflict", str(error))
    if isinstance(error, Throttled):
        response = _response(429, "throttled", str(error))
        response["Retry-After"] = error.seconds
        return response
    if isinstance(error, AmrError):
        return Response({"code": "bad_input", **describe(error)}, status=400)
    if isinstance(error, OUTAGES) or is_full(error):
        _logger.error("The database or a disk failed during a request", exc_info=error)
        return _response(503, "unavailable", "The server's database does not answer, or a disk is full: try again")
    if isinstance(error, Http404):
        return _response(404, "not_found", "This does not exist, or you have no access to it")
    if isinstance(error, django_exceptions.PermissionDenied):
        return _response(403, "permission_denied", str(error))
    if isinstance(error, django_exceptions.RequestDataTooBig):
        return _response(413, "too_large", "This is too large: send it as files of at most 200 MB each")
    if isinstance(error, exceptions.ValidationError | exceptions.ParseError):
        fields: dict[str, list[str]] = {}
        for name, message in _flatten(error.detail, ()):
            fields.setdefault(name, []).append(message)
        summary = " ".join(f"{name}: {found[0]}" if name else found[0] for name, found in fields.items())
        return _response(400, "invalid", summary, fields={name: found for name, found in fields.items() if name})
    if isinstance(error, exceptions.APIException):
        response = _response(error.status_code, error.default_code, str(error.detail))
        if challenge := getattr(error, "auth_header", None):
            response["WWW-Authenticate"] = challenge
        return response
    return None


@csrf_exempt
@login_not_required
def unknown_route(request: HttpRequest) -> JsonResponse:
    """Answer a script in JSON, not with a page."""
    message = "The API has no such route. Its routes end in a slash, and /api/schema/ lists them"
    return JsonResponse({"code": "not_found", "message": message}, status=404)


def _response(status: int, code: str, message: str, **more: object) -> Response:
    return Response({"code": code, "message": message, **more}, status=status)


def _flatten(detail: object, path: tuple[str, ...]) -> Iterator[tuple[str, str]]:
    if isinstance(detail, dict):
        for name, inner in detail.items():
            yield from _flatten(inner, path if name == "non_field_errors" else (*path, str(name)))
    elif isinstance(detail, list):
        for index, inner in enumerate(detail):
            yield from _flatten(inner, path if isinstance(inner, str) else (*path, str(index)))
    else:
        yield ".".join(path), str(detail)
