"""What `annotation` tells the layers above it, and what it asks of them."""

from collections.abc import Iterator, Sequence

from django.dispatch import Signal

from amrcore.errors import AmrError
from amrweb.hooks import Hook
from amrweb.jobs.running import Claim
from annotation.models import Sentence

# Sent with the ``revision`` that a person has saved as done or reviewed, once it is committed.
corrected = Signal()

# Sent inside the transaction with ``records``, which has the record of each revision that has come to stand for its
# annotation. ``first``: the annotations are new. ``checked``: there is time to check the graphs.
now_standing = Signal()

# Takes a job's claim, the ids of sentences, an engine and the job's progress so far. Gives each sentence's outcome.
parse_sentences: Hook[[Claim, Sequence[int], str | None, float], Iterator[tuple[Sentence, AmrError | None]]] = Hook(
    "parse_sentences"
)
