"""An evaluation's main score over all its sentences, which is stored so that lists are quick."""

from amrcore.analysis import corpus_score, score_value
from amrcore.score import TITLES, TextScore
from amrweb.accounts.models import User
from amrweb.analysis.models import Evaluation
from amrweb.analysis.storing import findings_from_json
from amrweb.graphs.values import Json


def headline_for(user: User, evaluation: Evaluation) -> Json | None:
    """None while it is unfinished, or if some sentences are blind to the user. It follows deletions, as reports do."""
    if evaluation.headline is None:
        return None
    visible = evaluation.outcomes.visible_to(user).count()
    if visible == evaluation.headline["sentences"]:
        return dict(evaluation.headline)
    return store_headline(evaluation) if visible == evaluation.outcomes.count() else None


def store_headline(evaluation: Evaluation) -> Json | None:
    stored = evaluation.outcomes.values_list("findings", flat=True).iterator()
    found = [findings_from_json({**each, "facts": ()}, evaluation.signatures, ()) for each in stored if each]
    headline = None
    if found and (score := corpus_score(found, name := next(iter(found[0].scores)))):
        scale = 100 if isinstance(score, TextScore) else 1
        headline = {"name": name, "title": TITLES[name], "scale": scale}
        headline |= {"value": score_value(score), "sentences": len(found)}
    Evaluation.objects.filter(pk=evaluation.pk).update(headline=headline)
    return headline
