"""The stored suggestions: which are untouched, which are stale, and which parsers made them."""

from django.db.models import Count, Exists, OuterRef, Q

from amrweb.engines import engine_names
from amrweb.versions.models import ModelVersion
from annotation.models import Annotation, Corpus, Origin, Revision, State


def is_untouched() -> Q:
    """The condition on sentences that what counts is a model's suggestion, and says what the model said."""
    same = Revision.objects.filter(
        annotation=OuterRef("current__annotation"),
        origin=Origin.MODEL,
        version=OuterRef("current__version"),
        penman=OuterRef("current__penman"),
    )
    return Q(state=State.SUGGESTED) & (Q(current__origin=Origin.MODEL) | _MENDED_PARSE | Q(Exists(same)))


def stale_beside(version: ModelVersion) -> Q:
    """The condition on sentences that this version may replace what counts."""
    return is_untouched() & (~Q(current__version=version) | _MENDED_PARSE)


_MENDED_PARSE = Q(current__origin=Origin.MEND, current__author=None)


def engines_used(corpus: Corpus) -> dict[str, int]:
    """How many of a corpus's suggestions each parser made, the most used first."""
    suggestions = Annotation.objects.filter(
        sentence__corpus=corpus, annotator=None, head__version__engine__in=engine_names("parse")
    )
    return dict(suggestions.values_list("head__version__engine").annotate(count=Count("pk")).order_by("-count"))
