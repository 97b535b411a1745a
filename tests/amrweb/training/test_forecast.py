import pytest

from annotation.models import Revision


@pytest.fixture
def forecast(administrator, retrain):
    def forecast(**options):
        (version,) = retrain(tasks=["parse"], **options)["versions"]
        route = f"/api/training/reports/{version['report']['id']}/suggestions/"
        return route, administrator.get(route).json()

    return forecast


def test_a_run_with_nothing_held_out_shows_what_it_would_change(administrator, corrected, import_text, forecast):
    import_text("Old owls see owls.")
    revisions = Revision.objects.count()
    route, found = forecast()
    assert (found["untouched"], found["checked"], found["changed"]) == (3, 3, 2)
    (change,) = found["changes"]
    assert (change["kind"], change["before"], change["after"]) == ("concept", "owls", "owl")
    assert [(each["sentence"]["position"], len(each["marks"])) for each in change["sentences"]] == [(3, 1), (4, 2)]
    graphs = administrator.get(f"{route}{change['sentences'][0]['id']}/").json()
    assert [graphs[side]["nodes"][0]["label"] for side in ("old", "new")] == ["owls", "owl"]
    assert Revision.objects.count() == revisions


def test_of_many_suggestions_those_with_the_corrected_words_are_tried(corrected, import_text, forecast, monkeypatch):
    monkeypatch.setattr("amrweb.training.forecast._MOST_CHECKED", 2)
    import_text("Cats hunt. Bats fly. An owl sees owls.")
    _, found = forecast()
    assert (found["untouched"], found["checked"], found["changed"]) == (5, 2, 2)


def test_a_sentence_that_the_administrator_is_to_annotate_blind_is_left_out(administrator, corpus, corrected, forecast):
    route, found = forecast()
    corpus.memberships.create(user=administrator.user, role="annotator")
    wish = {"annotators": ["administrator", "member"], "overlap": 2, "first": 3, "last": 3}
    administrator.post(f"/api/corpora/{corpus.pk}/assignments/", wish)
    assert administrator.get(route).json()["changes"] == []
    assert administrator.get(f"{route}{found['changes'][0]['sentences'][0]['id']}/").status_code == 404
