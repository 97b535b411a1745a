"""Bringing an untouched suggestion up to date with its corpus's lessons, as it is opened."""

from django.db import transaction
from django.utils import timezone

from amrcore.abilities.memory import Learner
from amrcore.errors import AmrError
from amrcore.formats import write_graph
from amrweb.accounts.models import User
from amrweb.engines import registry
from amrweb.graphs.values import Json, alignments_to_json
from amrweb.jobs.running import Claim
from amrweb.suggestions.memory import Memory, stamp_of, teachers
from amrweb.suggestions.models import Recall
from amrweb.versions.loading import load_helped
from amrweb.versions.models import ModelVersion
from amrweb.versions.serving import serving
from annotation.access import blind_to
from annotation.models import Sentence
from annotation.saving import lock, save_suggestion
from annotation.schemes.conversion import in_scheme
from annotation.suggestions import is_untouched
from annotation.team.models import Hold


def standing(user: User, sentence: Sentence) -> Json:
    """Whether a sentence's suggestion is outdated, and what lessons have changed in it."""
    suggestion = sentence.head_of(None)
    return {
        "revision": suggestion.pk if suggestion else None,
        "outdated": _version_to_ask(user, sentence) is not None,
        "taught": _taught(user, sentence),
    }


def update_suggestion(claim: Claim) -> Json:
    """Parse a sentence again if it is outdated. The same graph from the same version adds no revision."""
    user, pk = claim.job.owner, claim.job.arguments["sentence"]
    sentence = Sentence.objects.filter(pk=pk).select_related("corpus", "current").first()
    if user is None or sentence is None:
        raise AmrError("The sentence has been deleted")
    if version := _version_to_ask(user, sentence):
        memory = Memory(sentence.corpus_id, version, load_helped(version, corpus=sentence.corpus))
        memory.learn_latest()
        _store(claim, sentence, memory, version)
        memory.forget_the_obsolete()
    return standing(user, sentence)


def _store(claim: Claim, sentence: Sentence, memory: Memory, version: ModelVersion) -> None:
    old, (result,) = sentence.current, memory.parse_all([sentence])
    if isinstance(result, AmrError):
        raise result
    assert old is not None
    stored = in_scheme(result.record, sentence.corpus)
    new = version.pk, write_graph(stored.graph), alignments_to_json(stored.alignments)
    with transaction.atomic():
        claim.hold()
        if lock(sentence) and Sentence.objects.filter(pk=sentence.pk, current=old).exists():
            if new != (old.version_id, old.penman, old.alignments):
                save_suggestion(sentence, result.record, version)
            memory.note(sentence, result)


def _version_to_ask(user: User, sentence: Sentence) -> ModelVersion | None:
    """The version to parse a sentence again, unless that could change nothing or someone else is at work on it."""
    untouched = Sentence.objects.filter(is_untouched(), pk=sentence.pk)
    engine = untouched.values_list("current__version__engine", flat=True).first()
    spec = registry().get("parse", engine) if engine else None
    if spec is None or spec.remote or not spec.knows(sentence.corpus.language):
        return None
    version = serving("parse", engine, corpus=sentence.corpus)
    stamp = Recall.objects.filter(sentence=sentence.pk).values_list("stamp", flat=True).first() or ""
    if stamp == stamp_of(version, teachers(sentence.corpus_id), blind=sentence.blind):
        return None
    if not issubclass(spec.engine_class(), Learner):
        return None
    is_held = Hold.objects.filter(sentence=sentence, until__gt=timezone.now()).exclude(user=user).exists()
    return None if is_held else version


def _taught(user: User, sentence: Sentence) -> list[Json]:
    """The parts that lessons changed, each with its teacher, unless that has been deleted or hidden since."""
    parts = Recall.objects.filter(sentence=sentence.pk).values_list("parts", flat=True).first() or []
    named = Sentence.objects.filter(~blind_to(user), pk__in=[part["sentence"] for part in parts])
    sources = {each["id"]: each for each in named.values("id", "position", "text")} if parts else {}
    return [part | {"sentence": sources[part["sentence"]]} for part in parts if part["sentence"] in sources]
