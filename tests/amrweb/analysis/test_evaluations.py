import pytest
from django.core.files.base import ContentFile

from amrweb.analysis import work as analysis_work
from amrweb.analysis.models import Outcome
from amrweb.jobs.dispatch import requeue
from amrweb.jobs.models import Job
from amrweb.training.starting import start_run
from amrweb.versions.models import ModelVersion
from annotation.models import Corpus
from tests.web.engines import WordParser


def main_score(client, route, **query):
    result = client.get(f"{route}report/", query).json()["scores"][0]["results"][0]
    return result["matched"], result["predicted"], result["gold"]


def test_a_model_is_run_on_the_gold_sentences_alone(owner, gold, import_text, evaluate, save):
    import_text("Only a suggestion.")
    save(owner, gold[1], state="reviewed")
    route = evaluate()
    assert main_score(owner, route) == (4 + 2 + 5, 4 + 4 + 12, 4 + 4 + 6)
    evaluation = owner.get(route).json()
    assert (evaluation["job"]["queue"], evaluation["job"]["result"]) == ("long", {"evaluation": evaluation["id"]})
    assert (evaluation["score"]["value"], evaluation["score"]["sentences"]) == (22 / 34, 3)
    assert main_score(owner, evaluate(reviewed_only=True)) == (2, 4, 4)


def test_the_gold_is_fixed_at_the_start_and_a_deleted_sentence_drops_out(owner, gold, evaluate, save):
    route = evaluate()
    save(owner, gold[0], penman="(o / other)", alignments=[])
    outcome = owner.get(f"{route}sentences/{gold[0].pk}/").json()
    assert (outcome["scores"]["smatch"], outcome["gold_changed"]) == (1, True)
    assert main_score(owner, route) == (11, 20, 14)
    assert owner.delete(f"/api/sentences/{gold[2].pk}/").status_code == 204
    (score,) = (each["score"] for each in owner.get("/api/evaluations/").json()["results"])
    assert (main_score(owner, route), score["value"], score["sentences"]) == ((6, 8, 8), 0.75, 2)
    assert owner.delete(f"/api/corpora/{gold[0].corpus_id}/").status_code == 204
    assert not Outcome.objects.exists()


def test_an_annotator_against_a_colleague_and_against_the_review(owner, member, gold, evaluate, save):
    save(member, gold[0], penman="(o / owls)", alignments=[])
    assert main_score(owner, evaluate(annotator="member")) == (2, 2, 4)
    assert main_score(owner, evaluate(annotator="owner")) == (2, 4, 2)
    assert main_score(owner, evaluate(gold_annotator="member")) == (2, 4, 2)
    save(owner, gold[0], penman="(b / bird)", alignments=[], state="reviewed")
    assert main_score(owner, evaluate(annotator="member")) == (1, 2, 2)


@pytest.mark.parametrize(
    ("fields", "status", "message"),
    [
        ({}, 400, "Send one of"),
        ({"annotator": "nobody"}, 400, "Nobody called nobody"),
        ({"annotator": "owner"}, 409, "has another annotation"),
        ({"version": "parse", "reviewed_only": True}, 409, "no sentence that is reviewed"),
        ({"version": "align"}, 409, "an alignment that a person made"),
    ],
)
def test_what_cannot_be_evaluated_says_why(owner, corpus, gold, fields, status, message):
    version = {"version": ModelVersion.shipped_for(fields["version"]).pk} if "version" in fields else {}
    response = owner.post("/api/evaluations/", {"corpus": corpus.pk, **fields, **version})
    assert (response.status_code, message in response.json()["message"]) == (status, True)
    assert not Job.objects.filter(kind="evaluate").exists()


@pytest.fixture
def interrupt(monkeypatch):
    """Do something to the job while its second sentence is parsed. Gives the sentences that were parsed."""

    def interrupt(action):
        parsed, parse = [], WordParser._run_one

        def watched(self, sentence):
            parsed.append(sentence.words[0])
            if len(parsed) == 2:
                action(Job.objects.filter(kind="evaluate"))
            return parse(self, sentence)

        monkeypatch.setattr(analysis_work, "_BATCH", 1)
        monkeypatch.setattr(WordParser, "_run_one", watched)
        return parsed

    return interrupt


def test_cancelling_stops_the_work_and_leaves_no_report(owner, gold, evaluate, interrupt):
    parsed = interrupt(lambda jobs: jobs.get().cancel())
    response = owner.get(f"{evaluate()}report/")
    assert (len(parsed), response.status_code) == (2, 409)
    assert "cancelled" in response.json()["message"]


def test_another_worker_goes_on_where_a_lost_one_stopped(owner, gold, evaluate, interrupt, work):
    parsed = interrupt(lambda jobs: requeue(jobs, crashed=True))
    route = evaluate()
    work()
    assert (len(parsed), parsed.count(parsed[0]), main_score(owner, route)) == (4, 1, (11, 20, 14))


def test_a_private_version_and_its_evaluations_are_closed_to_others(
    owner, member, log_in, gold, evaluate, work, finish
):
    secret = owner.post("/api/corpora/", {"name": "Secret"}).json()["id"]
    finish(owner, f"/api/corpora/{secret}/imports/", {"text": "# ::snt MICE hide!\n(m / mouse)", "state": "done"})
    run = start_run(owner.user, Corpus.objects.filter(pk=secret), tasks=["generate"])
    work()
    version = run.versions.get()
    route = evaluate(version=version.pk)
    assert owner.get(f"{route}report/").json()["trained"] == [1]
    assert owner.get(f"{route}report/?unseen=true").json()["sentences"] == 2

    def reach():
        offered = version.pk in [each["id"] for each in member.get("/api/evaluations/versions/").json()]
        started = member.post("/api/evaluations/", {"corpus": gold[0].corpus_id, "version": version.pk}).status_code
        return offered, started, member.get(route).status_code, member.get(f"{route}export/").status_code

    assert (reach(), member.get("/api/evaluations/").json()["count"]) == ((False, 404, 404, 404), 0)
    version.share(True)
    assert reach() == (True, 201, 200, 200)


def test_training_on_the_open_data_is_noticed(owner, gold, evaluate, listed, monkeypatch, tmp_path):
    (tmp_path / "open/amr/train").mkdir(parents=True)
    (tmp_path / "open/amr/train/birds.amr").write_text("# ::snt owls hunt .\n(o / owl)")
    engine = WordParser.load()
    engine.card = type(engine.card)("parse", "words", 1, ("train/birds.amr", "train/absent.amr"))
    monkeypatch.setattr(analysis_work, "load_helped", lambda version, corpus: engine)
    route = evaluate()
    assert listed(route, trained=True) == ["owls"]
    (note,) = owner.get(route).json()["notes"]
    assert note.endswith("since it lacks train/absent.amr.")


def test_blind_sentences_are_left_out_for_those_they_are_blind_to(owner, member, viewer, corpus, gold, evaluate):
    route = evaluate()
    wish = {"annotators": ["member", "owner"], "overlap": 2, "first": 3, "last": 3}
    assert owner.post(f"/api/corpora/{corpus.pk}/assignments/", wish).status_code < 300
    assert (main_score(viewer, route), main_score(member, route)) == ((11, 20, 14), (6, 8, 8))
    assert (member.get(f"{route}report/").json()["hidden"], member.get(route).json()["score"]) == (1, None)
    assert member.get(f"/api/corpora/{corpus.pk}/gold/").json()["corrected"] == 2


def test_an_evaluation_that_is_sent_twice_is_made_once(owner, corpus, gold, save, work):
    version = owner.get("/api/evaluations/versions/").json()[0]["id"]

    def start():
        return owner.post("/api/evaluations/", {"corpus": corpus.pk, "version": version}).json()["id"]

    first, again = start(), start()
    save(owner, gold[0], penman="(o / other)", alignments=[])
    on_new_gold = start()
    work()
    assert first == again < on_new_gold < start()


def test_a_second_file_is_refused(owner, corpus):
    form = {"corpus": corpus.pk, "file": [ContentFile(b"(o / owl)", name) for name in ("a.amr", "b.amr")]}
    response = owner.post("/api/evaluations/", form, format="multipart")
    assert (response.status_code, "one file at a time" in response.text) == (400, True)
