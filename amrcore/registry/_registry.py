"""Engines by task and name."""

from __future__ import annotations

from collections.abc import Iterable

from amrcore.errors import AmrError, InputError, ModelError
from amrcore.registry._spec import TASKS, EngineSpec


class Registry:
    """Specs in the order given. A task's first is its default, and a later one never takes an earlier one's name.

    >>> rules = EngineSpec("align", "rules", "JAMR's rules alone", "amrcore.align:RuleAligner")
    >>> Registry([rules]).find("align").name
    'rules'

    Args:
        entries: Specs, with errors in the place of those that could not be read.

    Attributes:
        problems: Why each entry that was left out was.
    """

    def __init__(self, entries: Iterable[EngineSpec | InputError]) -> None:
        self._specs: dict[tuple[str, str], EngineSpec] = {}
        self.problems: list[InputError] = []
        for entry in entries:
            if isinstance(entry, InputError):
                self.problems.append(entry)
            elif self._specs.setdefault((entry.task, entry.name), entry) != entry:
                message = f"Another engine to {entry.task} is called {entry.name} already: rename this one"
                source = "the file of engines" if entry.remote else f"the plug-in {entry.location}"
                self.problems.append(InputError(message, source=source, record=entry.name))

    def specs(self, task: str | None = None) -> list[EngineSpec]:
        """The engines of a task, the default first, or those of every task."""
        return [spec for spec in self._specs.values() if task in (None, spec.task)]

    def get(self, task: str, name: str) -> EngineSpec | None:
        """The named engine, if there is one."""
        return self._specs.get((task, name))

    def find(self, task: str, name: str | None = None) -> EngineSpec:
        """The named engine, or the task's default.

        Raises:
            AmrError: If there is none. The message has the choices, or why that engine was left out.
        """
        specs = self.specs(task)
        if found := next((spec for spec in specs if name in (None, spec.name)), None):
            return found
        if not specs:
            raise AmrError(f"There is no task {task!r}: choose from {', '.join(TASKS)}")
        if problem := next((problem for problem in self.problems if problem.record == name), None):
            raise ModelError(f"The {name} engine was left out. In {problem.source}: {problem.message}")
        raise AmrError(f"There is no engine {name!r} to {task}: choose from {', '.join(spec.name for spec in specs)}")
