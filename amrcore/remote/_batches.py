"""The ``amrweb`` protocol: ``{"inputs": [text, …]}`` gives ``{"outputs": [text or null, …]}``.

Only its place ties an output to its input. So a batch whose answer is short, or seems out of order, is asked again
one input at a time, where nothing can shift. So is one that the server refuses, since one input may be the cause.
"""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import Any

from amrcore.errors import AmrError
from amrcore.remote._client import Client, RequestFailed
from amrcore.similarity import stems

_OWN_SENTENCE = re.compile(r"(?m)^# ::snt (.*)")


def ask_in_batches(client: Client, inputs: Sequence[str]) -> list[str | AmrError]:
    """The server's text, or an error, for each input."""
    size = client.endpoint.batch
    batches = [inputs[start : start + size] for start in range(0, len(inputs), size)]
    return [result for results in client.each(lambda batch: _ask(client, batch), batches) for result in results]


def _ask(client: Client, inputs: Sequence[str], *, patient: bool = True) -> list[str | AmrError]:
    try:
        outputs = _outputs(client, client.post({"inputs": inputs}, patient=patient), len(inputs))
        if not seems_reordered(inputs, outputs):
            return [_result(client, *pair) for pair in zip(inputs, outputs, strict=True)]
    except RequestFailed as failure:
        if failure.outage or len(inputs) == 1:
            return [AmrError(str(failure)) for _ in inputs]
    return [result for text in inputs for result in _ask(client, [text], patient=False)]


def _outputs(client: Client, answer: Any, count: int) -> list[Any]:
    outputs = answer.get("outputs") if isinstance(answer, dict) else None
    if not isinstance(outputs, list):
        raise RequestFailed(f'{client.server} gave no list of "outputs"{client.complaint(answer)}')
    if len(outputs) != count:
        raise RequestFailed(f"{client.server} gave {len(outputs)} outputs for {count} input{'s' * (count > 1)}")
    return outputs


def _result(client: Client, text: str, output: Any) -> str | AmrError:
    if output is None:
        return AmrError(f"{client.server} has no result for this input")
    if not isinstance(output, str):
        return AmrError(f"{client.server} gave an output that is neither text nor null")
    own = _OWN_SENTENCE.search(output)
    if own and (words := stems(own[1])) and words.isdisjoint(stems(text)):
        return AmrError(f"{client.server} gave the graph of another sentence")
    return client.redacted(output)


def seems_reordered(inputs: Sequence[str], outputs: Sequence[Any]) -> bool:
    """Whether inputs and outputs would share more of their words in another order."""
    if len(inputs) < 2:
        return False
    from scipy.optimize import linear_sum_assignment  # slow to import

    asked = [stems(text) for text in inputs]
    given = [_stems_of_output(output) if isinstance(output, str) else set() for output in outputs]
    fit = [[len(first & second) / (len(first | second) or 1) for second in given] for first in asked]
    best = sum(fit[row][column] for row, column in zip(*linear_sum_assignment(fit, maximize=True), strict=True))
    return bool(best > sum(row[place] for place, row in enumerate(fit)) + 1e-9)


def _stems_of_output(output: str) -> set[str]:
    own = _OWN_SENTENCE.search(output)
    return stems(own[1] if own else output)
