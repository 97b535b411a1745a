"""The settings of an engine that another server runs."""

from __future__ import annotations

import json
import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any
from urllib.parse import urlsplit

from amrcore.errors import AmrError

_PROTOCOLS = ("amrweb", "openai")
_RANGES = {"timeout": (0.01, 86_400), "retries": (0, 10), "batch": (1, 1000), "parallel": (1, 64), "examples": (0, 100)}


@dataclass(frozen=True, kw_only=True)
class Endpoint:
    """One table of the operator's file. No message or ``repr`` gives its address, which may hold a secret.

    >>> Endpoint(url="http://127.0.0.1:9000/parse").protocol
    'amrweb'

    Attributes:
        url: Where requests are posted.
        protocol: ``amrweb`` for lists of inputs and outputs, or ``openai`` for chat completions.
        model: The model that a chat server is asked for.
        key_variable: The environment variable that holds the bearer token.
        destination: Whose server it is, as pages tell users.
        timeout: The seconds that one request may take.
        retries: How often a request is repeated after a fault that may pass.
        batch: The most inputs in one request of the ``amrweb`` protocol.
        parallel: The most requests under way at once.
        examples: How many examples a chat prompt has.
        instructions: The system message, in place of ours.
        options: Further fields of a chat request, in place of ours.

    Raises:
        AmrError: If a field has no possible value.
    """

    url: str = field(repr=False)
    protocol: str = "amrweb"
    model: str = ""
    key_variable: str = field(default="", repr=False)
    destination: str = ""
    timeout: float = 60
    retries: int = 3
    batch: int = 16
    parallel: int = 1
    examples: int = 5
    instructions: str = ""
    options: Mapping[str, Any] = field(
        default_factory=lambda: {"temperature": 0, "max_tokens": 2048}, repr=False, hash=False
    )

    def __post_init__(self) -> None:
        for name in ("url", "protocol", "model", "key_variable", "destination", "instructions"):
            if not isinstance(getattr(self, name), str):
                raise AmrError(f"{name} must be a string")
        for name, (least, most) in _RANGES.items():
            value, kinds = getattr(self, name), (int, float) if name == "timeout" else (int,)
            if type(value) not in kinds or not least <= value <= most:
                raise AmrError(f"{name} must be a {'' if float in kinds else 'whole '}number from {least} to {most}")
        _check_url(self.url)
        if self.protocol not in _PROTOCOLS:
            raise AmrError(f"protocol must be one of {', '.join(_PROTOCOLS)}")
        if self.chat and not self.model:
            raise AmrError("The openai protocol needs a model")
        if self.key_variable and not re.fullmatch(r"[A-Za-z_]\w*", self.key_variable):
            raise AmrError("key_variable must be the name of an environment variable, and not the key itself")
        try:
            json.dumps({**self.options}, allow_nan=False)
        except (TypeError, ValueError):
            raise AmrError("options must be a table of values that JSON has") from None

    @property
    def chat(self) -> bool:
        """Whether it is asked with a prompt."""
        return self.protocol == "openai"


def _check_url(url: str) -> None:
    try:
        parts = urlsplit(url)
        is_whole = parts.scheme in ("http", "https") and parts.hostname and parts.port != 0
    except ValueError:
        is_whole = False
    if not is_whole or re.search(r"\s", url):
        raise AmrError("url must be a whole address that starts with http:// or https://")
    if parts.username is not None:
        raise AmrError("url must hold no user or password: name the key's environment variable in key_variable")
