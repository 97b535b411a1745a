"""Celery's filesystem transport, made safe for several processes.

The stock one lets a worker take a message, or read the table of queues, while it is half written.
"""

import time
import uuid
from pathlib import Path
from queue import Empty
from typing import Any

from kombu.transport import filesystem, virtual
from kombu.utils.json import dumps, loads


class Channel(filesystem.Channel):
    """A message appears by one rename, and is taken by another."""

    # With no broadcasts, each process can keep the table of queues in its own memory.
    supports_fanout = False
    get_table = virtual.Channel.get_table
    _delete = virtual.Channel._delete

    def _new_queue(self, queue: str, **kwargs: object) -> None:
        Path(self.data_folder_out).mkdir(exist_ok=True)

    def _put(self, queue: str, payload: object, **kwargs: object) -> None:  # type: ignore[override]
        draft = Path(self.data_folder_out) / f"{time.time_ns()}_{uuid.uuid4()}.draft"
        draft.write_text(dumps(payload), encoding="utf-8")
        draft.rename(draft.with_suffix(f".{queue}.msg"))

    def _get(self, queue: str, timeout: float | None = None) -> Any:
        for path in sorted(Path(self.data_folder_in).glob(f"*.{queue}.msg")):
            try:
                taken = path.rename(path.with_suffix(".taken"))
            except FileNotFoundError:  # another worker was quicker
                continue
            try:
                return loads(taken.read_text(encoding="utf-8"))
            finally:
                taken.unlink()
        raise Empty


class Transport(filesystem.Transport):
    Channel = Channel
