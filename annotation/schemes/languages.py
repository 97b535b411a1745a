"""A corpus's language as the API takes it."""

from typing import Any

from rest_framework import serializers

from amrcore.errors import InputError
from amrcore.language import checked_language


class LanguageField(serializers.CharField):
    def __init__(
        self, help_text: str = "A BCP 47 tag, such as en or nv.", *, required: bool = False, **kwargs: Any
    ) -> None:
        super().__init__(required=required, help_text=help_text)

    def to_internal_value(self, data: Any) -> str:
        try:
            return checked_language(super().to_internal_value(data))
        except InputError as error:
            raise serializers.ValidationError(f"{error.message}.") from error
