"""What the layers below `annotation` may ask about users and corpora. `annotation.apps` registers the answers."""

from collections.abc import Iterable
from typing import Any, Protocol

from django.db.models import QuerySet

from amrweb.accounts.models import User
from amrweb.hooks import Hook


class CorpusRow(Protocol):
    """A stored corpus, as far as these layers know it."""

    pk: Any
    language: Any
    scheme: Any


corpora_open_to: Hook[[User], QuerySet[Any]] = Hook("corpora_open_to")
corpora_managed_by: Hook[[User], QuerySet[Any]] = Hook("corpora_managed_by")
annotates_blind: Hook[[User], bool] = Hook("annotates_blind")
# From the ids of corpora to the ids of those who read one of them by right of membership alone.
members_of: Hook[[Iterable[int]], set[int]] = Hook("members_of")
