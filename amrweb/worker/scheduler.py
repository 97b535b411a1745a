"""The thread of a worker that claims jobs, hands them to runners, and ends those that have been cancelled."""

import logging
import multiprocessing
import threading
import time
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from multiprocessing.connection import wait

from django.db import close_old_connections, connection
from django.db.models import Count, Min

from amrweb.children import count_cores
from amrweb.jobs.dispatch import requeue
from amrweb.jobs.models import Job, JobState, Queue
from amrweb.jobs.running import Claim, is_isolated, resume
from amrweb.worker._runner import Run
from amrweb.worker.lanes import Lane, Load, in_turn
from amrweb.worker.runners import Pool, Runner

_logger = logging.getLogger(__name__)
_FRESH_SECONDS = 0.2
_SECONDS_TO_STOP = 0.8  # for a cancelled job to stop by itself, which keeps its runner's models
_SECONDS_BETWEEN_CHECKS = 0.25
_SECONDS_BETWEEN_LOOKS = 2  # for jobs whose message went to a worker that was full
_BACKLOG_OF_A_SCRIPT = 5  # nobody is watching those jobs one by one
_NICENESS_AFTER = ((10, 10), (1, 5))  # seconds that a short job has run, and what it then gives way by


@dataclass(eq=False)
class _Task:
    """A job that this worker has claimed. An isolated one has no runner, but a thread that watches its process."""

    job: Job
    lane: Lane
    runner: Runner | None = None
    watcher: threading.Thread | None = None
    lost_at: float | None = None

    @property
    def seconds(self) -> float:
        """How long it has run since it had its models."""
        return time.monotonic() - self.runner.since if self.runner else 0


class Scheduler:
    """``queues`` has an entry for each slot, as ``AMRWEB_WORKERS`` has."""

    def __init__(self, name: str, queues: Sequence[str]) -> None:
        self._name, self._slots = name, Counter(queues)
        self._pool = Pool(warm=Queue.SHORT in queues)
        self._tasks: list[_Task] = []
        self._last_served: dict[Lane, float] = {}
        self._bell, self._bell_push = multiprocessing.Pipe(duplex=False)
        self._rung = threading.Event()
        self._next_look = self._next_check = 0.0
        self._unsure = False  # whether a job may be marked as ours though no task has it

    def start(self) -> None:
        threading.Thread(target=self._keep_going, name="scheduler", daemon=True).start()

    def ring(self) -> None:
        """From another thread: say that a job has been queued."""
        if not self._rung.is_set():
            self._rung.set()
            self._bell_push.send_bytes(b"")

    def step(self) -> None:
        """Wait for news, for a fraction of a second at most, and act on it."""
        soonest = min(self._next_look, self._next_check) - time.monotonic()
        news = wait([self._bell, *(runner.connection for runner in self._pool.runners)], max(soonest, 0))
        if self._bell in news:
            self._bell.recv_bytes()
            self._rung.clear()
        for runner in [runner for runner in self._pool.runners if runner.connection in news]:
            self._pool.receive(runner)
        has_room = self._drop_ended()
        if time.monotonic() >= self._next_check:
            self._next_check = time.monotonic() + _SECONDS_BETWEEN_CHECKS
            self._check()
        if news or has_room or time.monotonic() >= self._next_look:
            self._start_waiting()

    def _keep_going(self) -> None:
        while True:
            try:
                self.step()
            except Exception as error:  # as when the database is down: the jobs under way go on
                _logger.error("The worker %s will try again after: %r", self._name, error)
                self._unsure = True
                connection.close()
                time.sleep(1)

    def _drop_ended(self) -> bool:
        """Forget the tasks that are over, and tell whether there were any."""

        def is_over(task: _Task) -> bool:
            if task.runner and task.runner not in self._pool.runners:
                self._unsure = True
                return True
            return not task.runner.busy if task.runner else not (task.watcher and task.watcher.is_alive())

        before, self._tasks = len(self._tasks), [task for task in self._tasks if not is_over(task)]
        if self._unsure:
            ours = Job.objects.filter(worker=self._name, state=JobState.RUNNING)
            requeue(ours.exclude(pk__in=[task.job.pk for task in self._tasks]), crashed=True)
            self._unsure = False
        return len(self._tasks) < before

    def _check(self) -> None:
        """Make slow jobs give way, and kill those that go on though they have been cancelled."""
        self._pool.tidy()
        close_old_connections()
        rows = Job.objects.filter(pk__in=[task.job.pk for task in self._tasks], state=JobState.RUNNING)
        held = set(rows.order_by().values_list("pk", "attempt")) if self._tasks else set()
        for task in self._tasks:
            if task.runner is None:
                continue
            if (task.job.pk, task.job.attempt) not in held:
                task.lost_at = task.lost_at or time.monotonic()
                if time.monotonic() - task.lost_at > _SECONDS_TO_STOP:
                    self._pool.end(task.runner)
            elif task.lane.queue == Queue.SHORT:
                for seconds, niceness in _NICENESS_AFTER:
                    if task.seconds > seconds:
                        task.runner.give_way(niceness)
                        break
        if not self._tasks:
            self._next_check = time.monotonic() + 1

    def _start_waiting(self) -> None:
        queued = Job.objects.filter(state=JobState.QUEUED, queue__in=list(self._slots))
        rows = queued.values_list("queue", "owner", "heavy").annotate(count=Count("pk"), since=Min("created_at"))
        waiting = {Lane(queue, owner, heavy): count for queue, owner, heavy, count, _ in rows.order_by("since")}
        self._next_look = time.monotonic() + (_FRESH_SECONDS / 2 if waiting else _SECONDS_BETWEEN_LOOKS)
        while lanes := in_turn(waiting, self._load(), self._last_served):
            lane = lanes[0]
            job = queued.filter(**lane._asdict()).order_by("created_at").first()
            waiting[lane] -= 1
            is_urgent = lane.light and waiting[lane] < _BACKLOG_OF_A_SCRIPT
            if job is None or not self._start(job, lane, urgent=is_urgent) or not waiting[lane]:
                del waiting[lane]

    def _load(self) -> Load:
        fresh = [task.lane for task in self._tasks if task.lane.light and task.seconds < _FRESH_SECONDS]
        return Load(self._slots, [task.lane for task in self._tasks], fresh, count_cores(), self._pool.over_budget)

    def _start(self, job: Job, lane: Lane, *, urgent: bool) -> bool:
        """False if the job must wait for a runner."""
        engine, runner = job.arguments.get("engine"), None
        if not is_isolated(job.kind):
            runner = None if self._is_loading_for(job) else self._pool.choose(engine, light=lane.light)
            if runner is None:
                return False
        if claim := Claim.take(str(job.pk), self._name):
            self._tasks.append(task := _Task(claim.job, lane, runner))
            self._last_served[lane] = time.monotonic()
            self._next_check = min(self._next_check, time.monotonic() + _SECONDS_BETWEEN_CHECKS)
            if runner:
                self._pool.run(runner, Run(str(job.pk), claim.job.attempt, urgent))
            else:
                task.watcher = threading.Thread(target=_watch, args=[claim.job], name="isolated job", daemon=True)
                task.watcher.start()
        return True

    def _is_loading_for(self, job: Job) -> bool:
        """Whether a job like this one is loading a model that no idle runner has. Two would take twice the memory."""
        engine = job.arguments.get("engine")
        return any(
            task.runner is not None
            and task.runner.loading
            and (task.job.kind, task.job.arguments.get("engine")) == (job.kind, engine)
            and not any(task.runner.loading[:2] == model[:2] for idle in self._pool.idle for model in idle.models)
            for task in self._tasks
        )


def _watch(job: Job) -> None:
    try:
        resume(str(job.pk), job.attempt)
    finally:
        connection.close()
