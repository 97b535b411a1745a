"""Why a sentence is not in the agreement between annotators. Each one that is not has exactly one reason."""

from collections import defaultdict
from collections.abc import Iterable

from django.db import models

from amrweb.accounts.models import User
from annotation.access import blind_sentences
from annotation.models import Annotation, Assignment, Corpus, State
from annotation.team.agreement import Meeting
from annotation.team.models import Withdrawal


class Omission(models.TextChoices):
    """Where several apply, the first is given."""

    HIDDEN = "hidden"
    PENDING = "pending"
    NOT_BLIND = "not_blind"
    SKIPPED = "skipped"
    UNFINISHED = "unfinished"
    TAKEN_BACK = "taken_back"
    REVIEWED = "reviewed"
    SINGLE = "single"
    UNTOUCHED = "untouched"


def omissions(user: User, corpus: Corpus, met: Iterable[Meeting], *, blind_only: bool) -> dict[int, Omission]:
    """The reason for each sentence that has no scored pair, in the corpus's order. ``met`` are the user's meetings."""
    pairs = defaultdict(list)
    for meeting in met:
        if meeting.second:
            pairs[meeting.sentence].append(meeting)
    hidden = set(blind_sentences(user).filter(corpus=corpus).values_list("pk", flat=True))
    people = _people(corpus)
    found = {}
    for sentence, blind in corpus.sentences.values_list("pk", "blind"):
        wanted = [meeting for meeting in pairs.get(sentence, ()) if meeting.blind or not blind_only]
        causes = people.get(sentence, {})
        if sentence in hidden:
            found[sentence] = Omission.HIDDEN
        elif wanted:
            if not any(meeting.triples for meeting in wanted):
                found[sentence] = Omission.PENDING
        elif sentence in pairs:
            # Work is sealed as blind only when the blind lifts.
            found[sentence] = Omission.UNFINISHED if blind else Omission.NOT_BLIND
        elif len(causes) > 1:
            found[sentence] = next((reason for reason in Omission if reason in causes.values()), Omission.PENDING)
        else:
            found[sentence] = Omission.SINGLE if causes else Omission.UNTOUCHED
    return found


def _people(corpus: Corpus) -> dict[int, dict[int, Omission | None]]:
    """For each sentence, everyone who has had it, with why they have handed nothing in, or None if they have."""
    people: defaultdict[int, dict[int, Omission | None]] = defaultdict(dict)
    for sentence, user in Withdrawal.objects.filter(sentence__corpus=corpus).values_list("sentence", "user"):
        people[sentence][user] = Omission.TAKEN_BACK
    assignments = Assignment.objects.filter(sentence__corpus=corpus)
    for sentence, user, state in assignments.values_list("sentence", "user", "sentence__state"):
        people[sentence][user] = Omission.REVIEWED if state == State.REVIEWED else Omission.UNFINISHED
    annotations = Annotation.objects.filter(sentence__corpus=corpus).exclude(annotator=None)
    for sentence, user, submitted, state in annotations.values_list(
        "sentence", "annotator", "submitted", "standing__state"
    ):
        if submitted:
            people[sentence][user] = None
        elif state == State.DRAFT:
            people[sentence].setdefault(user, Omission.UNFINISHED)
        else:
            people[sentence][user] = Omission.SKIPPED if state == State.SKIPPED else Omission.REVIEWED
    return people
