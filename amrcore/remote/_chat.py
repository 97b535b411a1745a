"""The ``openai`` protocol: one chat completion for each input, with examples as earlier turns."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import Any

from amrcore.errors import AmrError
from amrcore.remote._client import Client, RequestFailed

Messages = list[dict[str, str]]

# Some servers leave a model's reasoning in its answer, and some templates have opened the tag already.
_REASONING = re.compile(r"(?s)\A.*</think>")


def prompt(instructions: str, examples: Sequence[tuple[str, str]], text: str) -> Messages:
    """The input is a message of its own, never part of the instructions. The first example goes nearest to it."""
    messages = [{"role": "system", "content": instructions}]
    for asked, answered in reversed(examples):
        messages += [{"role": "user", "content": asked}, {"role": "assistant", "content": answered}]
    return [*messages, {"role": "user", "content": text}]


def ask_in_chats(client: Client, prompts: Sequence[Messages]) -> list[str | AmrError]:
    """The model's text, or an error, for each prompt."""

    def ask(messages: Messages) -> str | AmrError:
        body = {**client.endpoint.options, "model": client.endpoint.model, "messages": messages, "stream": False}
        try:
            return _content(client, client.post(body))
        except RequestFailed as failure:
            return AmrError(str(failure))

    return client.each(ask, prompts)


def _content(client: Client, answer: Any) -> str:
    try:
        choice = answer["choices"][0]
        content, ending = choice["message"].get("content") or "", choice.get("finish_reason")
        if not isinstance(content, str):
            content = "".join(part["text"] for part in content if part["type"] == "text")
    except (AttributeError, LookupError, TypeError):
        raise RequestFailed(f"{client.server} gave no chat completion{client.complaint(answer)}") from None
    # Closing the brackets of half a graph would pass it off as whole.
    if ending == "length":
        raise RequestFailed(f"{client.server} cut the answer short, at its limit of tokens")
    if ending == "content_filter":
        raise RequestFailed(f"{client.server} withheld the answer, by its content filter")
    content = _REASONING.sub("", content).strip()
    if not content:
        raise RequestFailed(f"{client.server} gave an empty answer{client.complaint(choice['message'].get('refusal'))}")
    return client.redacted(content)
