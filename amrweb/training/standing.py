"""The rules of `serving` for many versions and corpora at once, from a few queries."""

from collections import defaultdict
from collections.abc import Set
from functools import cached_property
from typing import NamedTuple
from uuid import UUID

from amrweb.accounts.models import User
from amrweb.versions.models import Activation, ModelVersion, Source
from annotation.access import readers
from annotation.models import Corpus


class _Entry(NamedTuple):
    version: int
    step: UUID | None


class Standing:
    """Who gets which version now. ``corpora`` are the user's, each with the ids of its members."""

    def __init__(self, user: User) -> None:
        self.user = user

    @cached_property
    def corpora(self) -> dict[Corpus, set[int]]:
        corpora, members = Corpus.objects.open_to(self.user), defaultdict(set)
        for corpus, member in readers().filter(corpus__in=corpora).values_list("corpus", "user"):
            members[corpus].add(member)
        return {corpus: members[corpus.pk] for corpus in corpora}

    @cached_property
    def _audiences(self) -> dict[int, set[int]]:
        """For each private version, those who are members of all its sources."""
        members, audiences = Source.objects.members(), dict[int, set[int]]()
        owed = ModelVersion.sources.through.objects.filter(modelversion__shared=False)
        for version, source in owed.values_list("modelversion", "source"):
            own = members.get(source, set())
            audiences[version] = audiences.get(version, own) & own
        return audiences

    @cached_property
    def _stacks(self) -> dict[tuple[str, str, int | None], list[_Entry]]:
        """The activations by task, engine and corpus, the latest first."""
        stacks = defaultdict(list)
        columns = ("version__task", "version__engine", "corpus", "version", "step")
        for task, engine, corpus, version, step in Activation.objects.values_list(*columns):
            stacks[task, engine, corpus].append(_Entry(version, step))
        return dict(stacks)

    def _stack(self, version: ModelVersion, corpus: Corpus | None) -> list[_Entry]:
        return self._stacks.get((version.task, version.engine, corpus.pk if corpus else None), [])

    def latest(self, version: ModelVersion, corpus: Corpus | None) -> int | None:
        """The id of the version of this one's engine that was last activated for one corpus, or for all."""
        return next((entry.version for entry in self._stack(version, corpus)), None)

    def is_latest(self, version: ModelVersion, corpus: Corpus | None) -> bool:
        return self.latest(version, corpus) == version.pk

    def companions(self, version: ModelVersion, corpus: Corpus | None) -> list[int]:
        """The ids of the versions that became active there in the same step as this one, and still are."""
        step = self._stack(version, corpus)[0].step if self.is_latest(version, corpus) else None
        tops = (stack[0] for stack in self._stacks.values()) if step else ()
        return sorted(top.version for top in tops if top.step == step and top.version != version.pk)

    def is_open(self, version: int, people: Set[int]) -> bool:
        return people <= self._audiences.get(version, people)

    def is_open_to_user(self, version: int, user: User) -> bool:
        return user.is_administrator or self.is_open(version, {user.pk})

    def serves_corpus(self, version: ModelVersion, corpus: Corpus) -> bool:
        return self._serves(version, self._stack(version, corpus) + self._stack(version, None), self.corpora[corpus])

    def serves_user(self, version: ModelVersion, user: User) -> bool:
        return self._serves(version, self._stack(version, None), set() if user.is_administrator else {user.pk})

    def _serves(self, version: ModelVersion, entries: list[_Entry], people: Set[int]) -> bool:
        first = next((entry for entry in entries if self.is_open(entry.version, people)), None)
        return first.version == version.pk if first else version.shipped and not version.superseded
