"""Which waiting job starts next. A lane is one person's light jobs, their heavy ones, or their long ones."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass
from typing import NamedTuple

from amrweb.jobs.models import Queue

_LIGHT_IN_A_LANE = 2  # so that a person's own slow sentence does not stop their editor
_CROWD = 6  # from this many short jobs on, only a person's first light job starts
_MOST = 24


class Lane(NamedTuple):
    queue: str
    owner: int | None
    heavy: bool

    @property
    def light(self) -> bool:
        return self.queue == Queue.SHORT and not self.heavy


@dataclass(frozen=True)
class Load:
    """What a worker has on. ``slots`` counts each queue's entries in ``AMRWEB_WORKERS``.

    ``running`` has the lane of each job, and ``fresh`` of each light one that has only just begun. Most of those end at
    once, so it is quicker to wait for them than to share the cores.
    """

    slots: Mapping[str, int]
    running: Collection[Lane]
    fresh: Collection[Lane]
    cores: int
    over_budget: bool = False

    def admits(self, lane: Lane) -> bool:
        """Whether a job of this lane may start now."""
        slots = self.slots.get(lane.queue, 0)
        on_queue = sum(each.queue == lane.queue for each in self.running)
        if lane.queue == Queue.LONG:
            return on_queue < slots
        own = sum(each == lane for each in self.running)
        has_room = on_queue < _CROWD * slots and not (self.over_budget and on_queue)
        if lane.heavy:
            return own < slots and has_room
        if sum(each == lane for each in self.fresh) >= slots or len(self.fresh) >= max(self.cores, 2):
            return False
        return on_queue < _MOST * slots if own == 0 else own < _LIGHT_IN_A_LANE * slots and has_room


def in_turn(waiting: Collection[Lane], load: Load, last_served: Mapping[Lane, float]) -> list[Lane]:
    """The lanes that may start a job: light ones first, then those that have had least. Ties keep their order."""

    def turn(lane: Lane) -> tuple[bool, int, float]:
        return not lane.light, sum(each == lane for each in load.running), last_served.get(lane, 0)

    return sorted(filter(load.admits, waiting), key=turn)
