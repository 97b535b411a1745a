"""The OpenAPI description of a route."""

from typing import Any

from drf_spectacular.openapi import AutoSchema

from amrweb.api.errors import ErrorSerializer


class Schema(AutoSchema):
    """Adds the common error shape to every operation."""

    def get_operation(self, *args: Any, **kwargs: Any) -> dict[str, Any] | None:
        operation = super().get_operation(*args, **kwargs)
        if operation is not None:
            error = self.resolve_serializer(ErrorSerializer(), "response")
            content = {"application/json": {"schema": error.ref}}
            operation["responses"]["4XX"] = {"description": "The request was refused", "content": content}
        return operation
