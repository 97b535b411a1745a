"""Parsing mended sentences again, where nobody has worked on them."""

from collections.abc import Sequence

from amrweb.accounts.models import User
from amrweb.graphs.values import Json
from amrweb.jobs.dispatch import submit
from amrweb.jobs.models import Job
from amrweb.jobs.running import Claim
from amrweb.versions.serving import default_engine
from annotation.hooks import parse_sentences
from annotation.models import Sentence, State
from annotation.suggestions import engines_used


def parse_again(user: User, sentences: Sequence[Sentence], *, had_failed: bool) -> Job | None:
    """Only if a parser made their suggestion, or ``had_failed`` to. What was imported is not parsed unasked."""
    corpus, ids = (
        sentences[0].corpus,
        [each.pk for each in sentences if each.state in (State.UNPARSED, State.SUGGESTED)],
    )
    engines = [head.version.engine for each in sentences if (head := each.head_of(None)) and head.version]
    if not ids or not (engines or (had_failed and default_engine("parse", corpus.language))):
        return None
    engine = next(iter(engines or engines_used(corpus)), None)
    return submit("parse-mended", user, {"sentences": ids, "engine": engine}, corpus=corpus)


def parse_mended(claim: Claim) -> Json:
    asked = claim.job.arguments
    errors = [error for _, error in parse_sentences(claim, asked["sentences"], asked["engine"], 0)]
    return {"parsed": errors.count(None), "failed": len(errors) - errors.count(None)}
