from amrweb.jobs.models import Job
from amrweb.versions.models import ModelVersion

HUNTS = """# ::snt Mice hunt.
(h / hunt-01~e.1 :ARG0 (m / mouse~e.0))

# ::snt 🦉 Hedwig hunted mice.
# ::tok 🦉 Hedwig hunted mice .
(h / hunt-01~e.2 :ARG1 (m / mouse~e.3) :ARG0 (o / owl :name (n / name :op1 "Hedwig"~e.1)))
"""


def senses(client, word, corpus):
    return client.get("/api/frames/", {"word": word, "corpus": corpus.pk}).json()["frames"]


def test_completion_answers_at_once_and_one_job_supplies_the_vocabulary(owner, work, real_parser):
    for typed in ("wa", "wan"):
        assert owner.get("/api/concepts/", {"q": typed}).json()["model"] == "loading"
    work()
    Job.objects.get(kind="vocabulary")
    ready = owner.get("/api/concepts/?q=wanted&limit=1").json()
    assert (ready["propbank"], ready["model"], ready["concepts"][0]["label"]) == (True, "ready", "want-01")
    assert ready["concepts"][0]["roles"][0]["role"] == ":ARG0"
    Job.objects.all().delete()
    assert owner.get("/api/frames/?word=wants").json()["frames"][0]["label"] == "want-01"
    assert not Job.objects.exists()


def test_another_version_is_asked_anew_and_a_broken_one_only_once(owner, work):
    owner.get("/api/roles/")
    work()
    assert owner.get("/api/roles/").json()["model"] == "ready"
    ModelVersion.objects.create(task="parse", engine="words", number=1, folder="gone", shared=True).activations.create()
    assert owner.get("/api/roles/").json()["model"] == "loading"
    work()
    assert owner.get("/api/roles/").json()["model"] == "unavailable"
    assert Job.objects.count() == 2


def test_roles_and_entity_types_are_completed(owner, frames_file):
    roles = owner.get("/api/roles/?concept=hunt-01").json()["roles"]
    assert roles[1] == {"role": ":ARG1", "description": "prey", "reification": None}
    assert {"role": ":location", "description": "where", "reification": "be-located-at-91"} in roles
    types = owner.get("/api/concepts/?q=org&kind=entity&limit=2").json()["concepts"]
    assert [each["label"] for each in types] == ["organization", "government-organization"]


def test_a_sense_has_its_roles_and_the_corpuss_examples_with_finished_ones_first(
    owner, corpus, import_text, save, frames_file
):
    import_text(HUNTS)
    first, second = corpus.sentences.all()
    save(owner, second)
    hunt, hunt_down = senses(owner, "Hunting", corpus)
    assert (hunt["roles"][0], hunt["count"], hunt_down["count"]) == ({"role": ":ARG0", "description": "hunter"}, 2, 0)
    assert [example["sentence"] for example in hunt["examples"]] == [second.pk, first.pk]
    assert hunt["examples"][0]["penman"] == '(h / hunt-01 :ARG0 "Hedwig" :ARG1 mouse)'
    assert hunt["examples"][0]["highlights"] == [{"start": 9, "end": 15}]


def test_examples_keep_to_what_the_user_may_see(owner, member, stranger, corpus, sentences, save, frames_file):
    assert stranger.get("/api/frames/", {"word": "hide", "corpus": corpus.pk}).status_code == 404
    save(owner, sentences[1], penman="(h / hide-01)", alignments=[])
    assert senses(member, "hid", corpus)[0]["count"] == 1
    corpus.sentences.update(blind=True)
    assert (senses(member, "hid", corpus)[0]["count"], senses(member, "hid", corpus)[0]["examples"]) == (0, [])


def test_a_damaged_list_of_frames_gives_way_to_the_built_in_one(owner, frames_file):
    frames_file.write_bytes(b"\x00\xff\x00\x00\x81")
    assert owner.get("/api/frames/?word=hunt").json()["frames"][0]["label"] == "hunt-01"
    (finding,) = owner.post("/api/preview/", {"penman": "(h / hunt-07)"}).json()["findings"]
    assert finding["code"] == "unknown-frame"
