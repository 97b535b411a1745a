"""Calls that go up the layers and need an answer. One that needs none is a Django signal."""

from collections.abc import Callable
from typing import Generic, ParamSpec, TypeVar

from django.core.exceptions import ImproperlyConfigured

_Arguments = ParamSpec("_Arguments")
_Result = TypeVar("_Result")


class Hook(Generic[_Arguments, _Result]):
    """A function that a lower layer calls, and that an upper one supplies in its ``AppConfig.ready``."""

    def __init__(self, name: str) -> None:
        self._name = name
        self._function: Callable[_Arguments, _Result] | None = None

    def register(self, function: Callable[_Arguments, _Result]) -> None:
        self._function = function

    def __call__(self, *args: _Arguments.args, **kwargs: _Arguments.kwargs) -> _Result:
        if self._function is None:
            raise ImproperlyConfigured(f"No installed app has registered the hook {self._name}")
        return self._function(*args, **kwargs)
