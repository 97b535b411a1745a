"""Posting JSON to an endpoint, with retries. No message holds its address or its key."""

from __future__ import annotations

import json
import os
import random
import re
import time
from collections.abc import Callable, Sequence
from email.utils import parsedate_to_datetime
from multiprocessing.pool import ThreadPool
from typing import Any, TypeVar
from urllib.parse import unquote, urlsplit
from urllib.request import getproxies, proxy_bypass

import urllib3
from urllib3 import exceptions

from amrcore.errors import AmrError
from amrcore.registry import Endpoint

_Item = TypeVar("_Item")
_Result = TypeVar("_Result")

_FIRST_WAIT = 0.5
_LONGEST_WAIT = 60
_LONGEST_CONNECT = 10
_MOST_BYTES = 32 * 2**20
_QUOTED_CHARACTERS = 200
# After so many requests in a row have found the server down, it is left alone for a while.
_OUTAGES_BEFORE_A_PAUSE = 2
_PAUSE = 30
_LOOPBACK = re.compile(r"localhost|::1|127(\.\d+){3}")


class RequestFailed(AmrError):
    """``may_pass`` if it is worth repeating, after ``wait`` seconds. An ``outage`` would befall any other input too."""

    def __init__(self, message: str, *, may_pass: bool = False, outage: bool = False, wait: float = 0) -> None:
        super().__init__(message)
        self.may_pass, self.outage, self.wait = may_pass, outage, wait


class Client:
    """The requests of one engine. It keeps no connection open, so that a process that holds one may fork."""

    def __init__(self, name: str, endpoint: Endpoint) -> None:
        self.endpoint = endpoint
        self.server = f"The {name} engine's server"
        self._outages, self._last_outage, self._paused_until = 0, "", 0.0

    def each(self, work: Callable[[_Item], _Result], items: Sequence[_Item]) -> list[_Result]:
        """Do work that posts, as many at once as the endpoint allows."""
        threads = min(self.endpoint.parallel, len(items))
        if threads < 2:
            return [work(item) for item in items]
        with ThreadPool(threads) as pool:  # unlike an executor's, its threads do not hold up Ctrl-C
            return pool.map(work, items, chunksize=1)

    def post(self, body: object, *, patient: bool = True) -> Any:
        """The server's JSON answer. Unless ``patient``, only an outage is retried. Raises `RequestFailed`."""
        if time.monotonic() < self._paused_until:
            raise RequestFailed(f"{self._last_outage}. This input was not sent", outage=True)
        content, tries = json.dumps(body).encode(), 0
        while True:
            tries += 1
            try:
                answer = self._post_once(content)
            except RequestFailed as failure:
                if tries > self.endpoint.retries or not (failure.may_pass and (patient or failure.outage)):
                    raise self._given_up(failure, tries) from None
                back_off = _FIRST_WAIT * 2 ** (tries - 1) * random.uniform(0.75, 1.25)
                time.sleep(min(max(failure.wait, back_off), _LONGEST_WAIT))
            else:
                self._outages = 0
                return answer

    def redacted(self, text: str) -> str:
        """A server's own words without the key. A very short one is a stand-in, and would match ordinary words."""
        key = os.environ.get(self.endpoint.key_variable, "").strip()
        return text.replace(key, "[key]") if len(key) >= 8 else text

    def complaint(self, answer: Any) -> str:
        """What an answer says is wrong, after a colon, wherever the usual servers put it."""
        while isinstance(answer, dict):
            answer = answer.get("error") or answer.get("message") or answer.get("detail")
        if not isinstance(answer, str) or not answer.strip():
            return ""
        address = urlsplit(self.endpoint.url)
        text = self.redacted(answer)
        for secret in filter(None, (self.endpoint.url, address.query, address.netloc)):
            text = text.replace(secret, "[address]")
        return f": {''.join(filter(str.isprintable, ' '.join(text.split())))[:_QUOTED_CHARACTERS]}"

    def _given_up(self, failure: RequestFailed, tries: int) -> RequestFailed:
        message = f"{failure} (tried {tries} times)" if tries > 1 else str(failure)
        self._outages = self._outages + 1 if failure.outage else 0
        if self._outages >= _OUTAGES_BEFORE_A_PAUSE:
            self._last_outage, self._paused_until = str(failure), time.monotonic() + _PAUSE
        return RequestFailed(message, outage=failure.outage)

    def _post_once(self, content: bytes) -> Any:
        try:
            status, retry_after, data = self._exchange(content)
        except (exceptions.HTTPError, OSError) as error:
            raise self._unreached(error) from None
        try:
            answer = json.loads(data)
        except (ValueError, RecursionError):
            if status == 200:
                raise RequestFailed(f"{self.server} gave an answer that is not JSON") from None
            answer = None
        if status != 200:
            raise self._refusal(status, _seconds(retry_after), self.complaint(answer))
        return answer

    def _exchange(self, content: bytes) -> tuple[int, str, bytes]:
        limit = self.endpoint.timeout
        deadline, data = time.monotonic() + limit, bytearray()
        with _connections(self.endpoint.url) as connections:
            response = connections.request(
                "POST",
                self.endpoint.url,
                body=content,
                headers={"Content-Type": "application/json", "Accept": "application/json", **self._authorization()},
                timeout=urllib3.Timeout(total=limit, connect=min(limit, _LONGEST_CONNECT)),
                retries=False,
                redirect=False,  # the text and the key go only where the operator said
                preload_content=False,
            )
            try:
                while chunk := response.read1(2**16):
                    data += chunk
                    if time.monotonic() > deadline:
                        raise TimeoutError
                    if len(data) > _MOST_BYTES:
                        raise RequestFailed(f"{self.server} gave an answer of over {_MOST_BYTES // 2**20} MB")
            finally:
                response.close()
        return response.status, response.headers.get("Retry-After", ""), bytes(data)

    def _authorization(self) -> dict[str, str]:
        variable = self.endpoint.key_variable
        if not variable:
            return {}
        key = os.environ.get(variable, "").strip()
        if key and key.isascii() and key.isprintable():
            return {"Authorization": f"Bearer {key}"}
        # A name in lower case may be a key that was pasted into the wrong place.
        named = variable if variable.isupper() else "that key_variable names"
        fault = "holds characters that no key has" if key else "is not set"
        raise RequestFailed(f"{self.server} needs a key, and the environment variable {named} {fault}", outage=True)

    def _unreached(self, error: Exception) -> RequestFailed:
        if isinstance(error, exceptions.SSLError):
            return RequestFailed(f"{self.server} has no secure connection that can be trusted", outage=True)
        if isinstance(error, exceptions.ConnectTimeoutError | exceptions.ProxyError):
            what = "cannot be reached"
        elif isinstance(error, exceptions.TimeoutError | TimeoutError):
            what = f"timed out, with no answer in {self.endpoint.timeout:g} s"
        else:
            what = "broke off the connection"
        return RequestFailed(f"{self.server} {what}", may_pass=True, outage=True)

    def _refusal(self, status: int, wait: float, complaint: str) -> RequestFailed:
        if status in (401, 403):  # the complaint often quotes a part of the key
            what = "refused the key" if self.endpoint.key_variable else "wants a key"
            return RequestFailed(f"{self.server} {what} (HTTP {status})", outage=True)
        if 300 <= status < 400:
            return RequestFailed(f"{self.server} has moved (HTTP {status}): its url must be changed", outage=True)
        if status in (408, 429, 502, 503, 504, 529):
            what = "has had too many requests" if status == 429 else "is not available"
            if wait > _LONGEST_WAIT:
                return RequestFailed(f"{self.server} {what} (HTTP {status}): try again in {wait:.0f} s", outage=True)
            message = f"{self.server} {what} (HTTP {status}){complaint}"
            return RequestFailed(message, may_pass=True, outage=True, wait=wait)
        message = f"{self.server} {'failed' if status >= 500 else 'refused the request'} (HTTP {status}){complaint}"
        return RequestFailed(message, may_pass=status >= 500, outage=status in (402, 404, 405))


def _connections(url: str) -> urllib3.PoolManager:
    """Through the environment's proxy, as other clients go, except to this machine."""
    address = urlsplit(url)
    host, proxy = address.hostname or "", getproxies().get(address.scheme)
    if not proxy or _LOOPBACK.fullmatch(host) or proxy_bypass(host):
        return urllib3.PoolManager()
    proxy = proxy if "://" in proxy else f"http://{proxy}"
    login = urllib3.util.parse_url(proxy).auth
    return urllib3.ProxyManager(proxy, proxy_headers=urllib3.make_headers(proxy_basic_auth=login and unquote(login)))


def _seconds(retry_after: str) -> float:
    """The header gives seconds or a date."""
    if re.fullmatch(r"\d{1,9}(\.\d+)?", retry_after.strip()):
        return float(retry_after)
    try:
        return parsedate_to_datetime(retry_after).timestamp() - time.time()
    except (ValueError, OverflowError):
        return 0
