"""Fields that several apps' serializers share."""

from rest_framework import serializers


class FormFlag(serializers.BooleanField):
    """A form that leaves a flag out means its default. The stock field would read that as false."""

    default_empty_html = serializers.empty
