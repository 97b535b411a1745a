"""A request's checked fields."""

from typing import Any

from rest_framework import serializers


def validated(serializer_class: type[serializers.Serializer[Any]], data: object) -> dict[str, Any]:
    """The fields of a body or a query, or a 400."""
    serializer = serializer_class(data=data)
    serializer.is_valid(raise_exception=True)
    return dict(serializer.validated_data)


class CommaSeparated(serializers.CharField):
    """A list in a query string, as ``a,b,c``."""

    def __init__(self, item: serializers.Field[Any, Any, Any, Any], **kwargs: Any) -> None:
        super().__init__(required=False, allow_blank=True, **kwargs)
        self._item = item

    def run_validation(self, data: Any = serializers.empty) -> Any:
        return [self._item.run_validation(part) for part in super().run_validation(data).split(",") if part]
