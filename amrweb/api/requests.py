"""A request's checked fields."""

from typing import Any

from rest_framework import serializers


def validated(serializer_class: type[serializers.Serializer[Any]], data: object) -> dict[str, Any]:
    """The fields of a body or a query, or a 400."""
    serializer = serializer_class(data=data)
    serializer.is_valid(raise_exception=True)
    return dict(serializer.validated_data)


class OneFile(serializers.FileField):
    """Refuses a repeated part. The stock field would silently take the last."""

    def to_internal_value(self, data: Any) -> Any:
        form = self.root.initial_data
        if hasattr(form, "getlist") and (sent := len(form.getlist(self.field_name))) > 1:
            raise serializers.ValidationError(f"Send one file at a time, not {sent}.")
        return super().to_internal_value(data)


class CommaSeparated(serializers.CharField):
    """A list in a query string, as ``a,b,c``."""

    def __init__(self, item: serializers.Field[Any, Any, Any, Any], **kwargs: Any) -> None:
        super().__init__(required=False, allow_blank=True, **kwargs)
        self._item = item

    def run_validation(self, data: Any = serializers.empty) -> Any:
        return [self._item.run_validation(part) for part in super().run_validation(data).split(",") if part]
