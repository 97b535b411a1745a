"""A broker for Celery that is a folder, and is safe for several processes.

kombu's own lets a worker take a message that is half written, and needs pywin32 on Windows. This one fills in only
the methods that kombu documents for a virtual transport, whose names begin with an underscore.
"""

import time
import uuid
from contextlib import suppress
from pathlib import Path
from queue import Empty
from typing import Any

from kombu.transport import virtual
from kombu.utils.json import dumps, loads

# Another worker was quicker. Windows says so with either.
_TAKEN = (FileNotFoundError, PermissionError)


class Channel(virtual.Channel):
    """A message appears by one rename, and is taken by another."""

    @property
    def _folder(self) -> Path:
        return Path(self.connection.client.transport_options["data_folder_in"])

    def _messages(self, queue: str) -> list[Path]:
        return sorted(self._folder.glob(f"*.{queue}.msg"))

    def _new_queue(self, queue: str, **kwargs: object) -> None:
        self._folder.mkdir(exist_ok=True)

    def _put(self, queue: str, message: object, **kwargs: object) -> None:
        draft = self._folder / f"{time.time_ns()}_{uuid.uuid4()}.draft"
        draft.write_text(dumps(message), encoding="utf-8")
        draft.rename(draft.with_suffix(f".{queue}.msg"))

    def _get(self, queue: str, timeout: float | None = None) -> Any:
        for path in self._messages(queue):
            # A name of our own, since on Windows two renames of one file can both succeed.
            taken = path.with_name(f"{uuid.uuid4()}.taken")
            try:
                return loads(path.rename(taken).read_text(encoding="utf-8"))
            except _TAKEN:
                continue
            finally:
                with suppress(*_TAKEN):
                    taken.unlink()
        raise Empty

    def _size(self, queue: str) -> int:
        return len(self._messages(queue))

    def _purge(self, queue: str) -> int:
        messages = self._messages(queue)
        for path in messages:
            with suppress(*_TAKEN):
                path.unlink()
        return len(messages)


class Transport(virtual.Transport):
    """With no broadcasts, each process keeps the table of queues in its own memory."""

    Channel = Channel
    implements = virtual.Transport.implements.extend(exchange_type=frozenset(["direct", "topic"]))
    default_port: Any = 0
    driver_type = driver_name = "filesystem"
    _state = virtual.BrokerState()

    def __init__(self, client: Any, **kwargs: object) -> None:
        super().__init__(client, **kwargs)
        self.state = self._state  # a queue that one connection declared is known to the next
