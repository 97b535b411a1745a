from types import SimpleNamespace

import pytest

from amrcore.engine import Progress
from amrcore.errors import TrainingError
from amrweb.jobs.dispatch import retire_worker
from amrweb.jobs.models import Job
from amrweb.training import progress
from amrweb.versions.models import ModelVersion
from tests.web.engines import OtherParser, WordGenerator, WordParser


def test_a_correction_shows_in_other_sentences_once_activated(corrected, retrain, administrator, concept_of):
    run = retrain()
    assert (run["job"]["state"], run["sentences"], run["measures"]) == ("done", 1, {"loss": 0.25})
    assert [(each["task"], each["number"]) for each in run["versions"]] == [("parse", 1), ("generate", 1)]
    assert concept_of("Owls fly.") == "owls"
    activated = administrator.post(f"/api/training/runs/{run['id']}/activate/").json()
    assert all(version["active"] for version in activated["versions"])
    assert concept_of("Owls fly.") == "owl"


def test_a_run_trains_on_what_was_saved_when_it_was_asked_for(
    corrected, administrator, member, save, work, before_training
):
    given = []
    before_training(WordParser, lambda training: given.extend(training.examples))
    administrator.post("/api/training/runs/", {})
    save(member, corrected, penman="(l / later)", alignments=[])
    work()
    (example,) = given
    assert (example.graph["o"].label, example.alignments[0].by_person) == ("owl", True)


def test_a_second_run_starts_from_the_active_version_with_every_correction(corrected, member, sentences, save, retrain):
    first = retrain(activate=True)
    save(member, sentences[1])
    second = retrain()
    assert second["sentences"] == 2
    assert [each["parent"] for each in second["versions"]] == [each["id"] for each in first["versions"]]
    assert all(base["shipped"] for base in retrain(from_shipped=True)["bases"])


def test_a_run_that_teaches_everything_again_starts_from_the_first_weights(
    corrected, member, owner, sentences, save, retrain, monkeypatch
):
    starts, train = [], WordParser.train
    monkeypatch.setattr(
        WordParser, "train", lambda training, base: starts.append(base.card.sources) or train(training, base)
    )
    retrain(activate=True)
    save(owner, sentences[1], state="reviewed")
    retrain(activate=True)
    retrain(activate=True)
    assert starts == [WordParser.load().card.sources] * 3
    retrain(reviewed_only=True)
    assert starts[3] != starts[0]


def test_one_run_goes_at_a_time(corrected, administrator):
    run = administrator.post("/api/training/runs/", {}).json()
    assert administrator.post("/api/training/runs/", {}).status_code == 409
    assert administrator.post(f"/api/training/runs/{run['id']}/activate/").status_code == 409
    assert administrator.get("/api/training/").json()["run"]["id"] == run["id"]


def test_a_failed_run_leaves_the_active_models(corrected, retrain, before_training, concept_of):
    def fail(training):
        raise TrainingError("No rule could be extracted")

    before_training(WordGenerator, fail)
    job = retrain(activate=True)["job"]
    assert (job["state"], job["error"]) == ("failed", "No rule could be extracted")
    assert concept_of("Owls") == "owls"


def test_progress_is_live_and_cancelling_stops_the_engine(corrected, retrain, before_training):
    seen = []

    def cancel(training):
        training.report(Progress("epoch 1", 0.4))
        job = Job.objects.get(kind="train")
        seen.append((job.stage, job.progress))
        job.cancel()

    before_training(WordParser, cancel)
    run = retrain(activate=True)
    assert seen == [("Parser: epoch 1", pytest.approx(0.18))]
    assert (run["job"]["state"], run["versions"]) == ("cancelled", [])


def test_after_a_crash_the_run_resumes_where_it_was(corrected, retrain, before_training, work, tmp_path):
    found = []

    def crash_once(training):
        found.append([path.name for path in training.checkpoints.iterdir()])
        if len(found) == 1:
            (training.checkpoints / "half-way").touch()
            retire_worker("test", crashed=True)

    before_training(WordGenerator, crash_once)
    assert retrain()["job"]["state"] == "queued"
    work()
    assert found == [[], ["half-way"]]
    assert sorted(ModelVersion.objects.filter(number__gt=0).values_list("task", flat=True)) == ["generate", "parse"]
    assert list((tmp_path / "checkpoints").iterdir()) == []


def test_models_outlive_their_corpus(corrected, retrain, owner, corpus, concept_of):
    retrain(activate=True)
    assert owner.delete(f"/api/corpora/{corpus.pk}/").status_code == 204
    assert concept_of("Owls") == "owl"


def test_engines_are_chosen_and_one_that_cannot_learn_is_left_out(corrected, retrain, second_parser, monkeypatch):
    other = {"task": "parse", "engine": "other"}
    assert [each["label"] for each in retrain(engines=[other])["versions"]] == ["other v1"]
    monkeypatch.setattr(OtherParser, "can_learn_from", lambda record: False)
    run = retrain(engines=[other], tasks=["align"])
    assert ([each["task"] for each in run["versions"]], run["notes"][0][:29]) == (
        ["align"],
        "The other parser was left out",
    )
    assert "None of the chosen engines" in retrain(engines=[other])["job"]["error"]


@pytest.mark.parametrize(
    "options",
    [
        {"engines": [{"task": "parse", "engine": "missing"}]},
        {"activate": True, "activate_if_not_worse": True},
        {"include_drafts": True, "reviewed_only": True},
        {"for_corpus": 99},
    ],
)
def test_options_that_make_no_sense_are_refused(administrator, options):
    assert administrator.post("/api/training/runs/", options).status_code == 400


def test_only_reviewed_work_can_be_asked_for(corrected, sentences, owner, save, administrator, retrain):
    assert "Nothing is reviewed" in administrator.post("/api/training/runs/", {"reviewed_only": True}).json()["message"]
    save(owner, sentences[1], state="reviewed")
    assert administrator.get("/api/training/?reviewed_only=true").json()["corrected"] == 1
    assert (retrain(reviewed_only=True)["sentences"], retrain()["sentences"]) == (1, 2)


def test_the_active_aligner_aligns_imports_and_examples(
    corrected, corpus, retrain, correct, import_text, before_training
):
    correct(["Owls nest."], "bird")
    retrain(tasks=["align"], activate=True)
    import_text("# ::snt Owls fly.\n(b / bird)")
    assert [span.tokens for span in corpus.sentences.last().current.record().alignments] == [(0,)]

    given = []
    before_training(WordParser, lambda training: given.extend(training.examples))
    retrain(tasks=["parse"])
    assert [(span.nodes, span.by_person) for span in given[0].alignments] == [(("o",), True), (("h",), False)]


def test_the_curve_and_the_time_left_follow_the_engine(corrected, retrain, before_training, administrator, monkeypatch):
    clock, seen = SimpleNamespace(monotonic=lambda: 0), []
    monkeypatch.setattr(progress, "time", clock)

    def train(training):
        for seconds, fraction, loss in ((10, 0.1, 3), (30, 0.3, 9), (30, 0.2, 2), (40, 0.4, 1)):
            clock.monotonic = lambda seconds=seconds: seconds
            training.report(Progress("epoch", fraction, {"loss": loss}))
        seen.append(administrator.get("/api/training/").json()["run"])

    before_training(WordParser, train)
    assert retrain()["seconds_left"] is None
    assert [point["measures"]["loss"] for point in seen[0]["curves"][0]["points"]] == [3, 2, 1]
    assert (seen[0]["seconds_left"], seen[0]["untimed"]) == (pytest.approx(60, abs=20), 1)
    ModelVersion.objects.filter(task="generate", number=1).update(seconds=1000)
    retrain()
    assert (seen[1]["seconds_left"], seen[1]["untimed"]) == (pytest.approx(1060, abs=20), 0)
