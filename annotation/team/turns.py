"""Giving a corpus's untouched sentences their turns in the queue's order by variety."""

from django.db import transaction
from django.db.models import Q

from amrweb.graphs.values import Json, confidence_from_json, sentence_from_json
from amrweb.jobs.dispatch import submit
from amrweb.jobs.models import Job
from amrweb.jobs.running import Claim
from annotation.models import CORRECTED, Corpus, Order, Sentence, State
from annotation.saving import lock_all
from annotation.team.varied_order import Waiting, varied_order

# A sentence with neither a graph nor an error is still waiting for the parser.
UNTOUCHED = Q(state=State.SUGGESTED) | (Q(state=State.UNPARSED) & ~Q(error=""))
_KIND = "order-queue"
_BATCH = 200


def order_if_needed(corpus: Corpus) -> None:
    """Have the order worked out again, if the queue follows it and a sentence has no turn."""
    if corpus.queue_order == Order.VARIETY and corpus.sentences.filter(UNTOUCHED, turn=None).exists():
        arguments = {"corpus": corpus.pk}
        if not Job.objects.filter(kind=_KIND, arguments=arguments).unfinished().exists():
            submit(_KIND, None, arguments)


def order_queue(claim: Claim) -> Json:
    sentences = Sentence.objects.filter(corpus=claim.job.arguments["corpus"])
    untouched = sentences.filter(UNTOUCHED).values_list("pk", "text", "tokens", "current__confidence")
    ids, waiting = [], []
    for pk, text, tokens, confidence in untouched.iterator():
        ids.append(pk)
        waiting.append(Waiting.of(sentence_from_json(text, tokens).words, confidence_from_json(confidence)))
    finished = sentences.filter(state__in=CORRECTED).values_list("text", "tokens")
    order = varied_order(waiting, (sentence_from_json(*each).words for each in finished.iterator()))
    for first in range(0, len(order), _BATCH):
        own = [Sentence(pk=ids[index], turn=turn) for turn, index in enumerate(order[first : first + _BATCH], first)]
        with transaction.atomic():
            claim.report(f"{first:,} of {len(order):,} sentences", first / len(order))
            lock_all(own)
            Sentence.objects.bulk_update(own, ["turn"])
    return {}
