import io
import zipfile

import pytest
from django.core.files.base import ContentFile

from amrcore.scheme import read_definition
from annotation.models import Corpus

STACK = {"section": "rolesets", "name": "stack-20", "value": {"description": "pile up", "ARG1": "the blocks"}}
SIZE = {"section": "roles", "name": ":size", "value": "how big"}
FRAME = '<frameset><roleset id="stack.20" name="pile up"><role n="1" descr="the blocks"/></roleset></frameset>'


@pytest.fixture
def change(owner, route):
    return lambda *changes, by=owner: by.patch(route + "scheme/", {"changes": changes})


@pytest.fixture
def upload(owner, route):
    def upload(**files):
        parts = [ContentFile(data, name.replace("_", ".")) for name, data in files.items()]
        return owner.post(route + "scheme/uploads/", {"file": parts}, format="multipart")

    return upload


def test_checks_completion_look_up_and_search_follow_a_change(blocks, change, warnings, owner, corpus, work, log_in):
    def get(path):
        return owner.get(f"/api/{path}&corpus={corpus.pk}").json()

    assert (warnings(blocks[0]), get("search/?warning=unknown-frame")["count"]) == (
        ["unknown-frame", "unknown-role"],
        2,
    )
    finish = {"section": "attributes", "name": "finish", "value": ["matt", "gloss"]}
    assert change(STACK, SIZE, finish).json()["summary"] == "Added :size, :finish, stack-20"
    work()
    assert (warnings(blocks[0]), get("search/?warning=unknown-frame")["count"]) == ([], 0)
    assert get("search/index/?") == {"outdated": 0}
    assert [each["role"] for each in get("roles/?q=si")["roles"]] == [":size"]
    assert [each["label"] for each in get("concepts/?q=&role=:finish")["concepts"]] == ["matt", "gloss"]
    sense = get("frames/?word=stacked")["frames"][1]
    assert (sense["label"], sense["description"], sense["count"]) == ("stack-20", "pile up", 2)
    other = owner.post("/api/corpora/", {"name": "Other"}).json()["id"]
    assert owner.get(f"/api/roles/?q=si&corpus={other}").json()["roles"] == []


def test_two_managers_lose_nothing(change, colleague, owner, route):
    first = change(STACK | {"was": None}).json()
    assert change(SIZE | {"was": None}, by=colleague).json()["additions"].keys() == {"rolesets", "roles"}
    assert change(STACK | {"was": None}).json()["summary"] == ""  # its answer was lost, and it is sent again

    seen = first["additions"]["rolesets"]["stack-20"]
    assert change(STACK | {"value": seen | {"ARG0": "who"}, "was": seen}, by=colleague).status_code == 200
    for value in (None, {"ARG2": "where"}):
        refused = change(SIZE | {"value": None}, STACK | {"value": value, "was": seen})
        assert (refused.status_code, "stack-20 has been changed" in refused.json()["message"]) == (409, True)
    stale = owner.put(route + "scheme/", {"text": "", "base": first["revision"]})
    assert (stale.status_code, "colleague has changed the scheme" in stale.json()["message"]) == (409, True)

    now = owner.get(route + "scheme/").json()
    assert (now["additions"]["roles"], len(now["additions"]["rolesets"]["stack-20"])) == ({"size": "how big"}, 3)
    earlier = owner.get(f"{route}scheme/file/?revision={first['revision']}").content.decode()
    assert (
        owner.put(route + "scheme/", {"text": earlier, "base": now["revision"]}).json()["additions"]
        == first["additions"]
    )
    assert [each["summary"] for each in owner.get(route + "scheme/revisions/").json()["results"]] == [
        "Changed stack-20. Removed :size",
        "Changed stack-20",
        "Added :size",
        "Added stack-20",
    ]


@pytest.mark.parametrize(
    "bad", [SIZE | {"name": "two words"}, SIZE | {"value": 3}, STACK | {"value": []}, SIZE | {"value": "\0"}]
)
def test_a_faulty_entry_changes_nothing(change, corpus, bad):
    assert change(STACK, bad).status_code == 400
    assert not corpus.scheme_revisions.exists()


def test_an_inherited_role_is_withdrawn_and_brought_back(change, owner, corpus):
    def offered():
        return [each["role"] for each in owner.get(f"/api/roles/?q=polit&corpus={corpus.pk}").json()["roles"]]

    change({"section": "remove", "name": ":polite", "value": True})
    assert offered() == []
    change({"section": "remove", "name": ":polite", "value": None, "was": True})
    assert offered() == [":polite"]


def test_uploads_add_up_and_name_what_they_leave_out(upload, change, owner, route):
    change(SIZE)
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("frames/stack.xml", FRAME)
        archive.writestr("__MACOSX/frames/._stack.xml", b"\0\5")
        archive.writestr("frames/cut.xml", '\n<roleset id="cut.01">')
    top, base = b'extends = "../base.toml"\n[roles]\nhue = "ours"', b'extends = "umr"\n[roles]\nhue = "theirs"'
    answer = upload(top_toml=top, base_toml=base, frames_zip=packed.getvalue()).json()
    assert [(each["file"], each["line"]) for each in answer["problems"]] == [("cut.xml", 2)]
    written = read_definition(owner.get(route + "scheme/file/").content.decode())
    assert (written.extends, written.roles, list(written.rolesets)) == (
        "umr",
        {":size": "how big", ":hue": "ours"},
        ["stack-20"],
    )
    assert "upload that file with it" in upload(top_toml=top).json()["message"]
    assert "bad.toml, line 1" in upload(bad_toml=b"[rolls]").json()["message"]
    assert "damaged ZIP" in upload(frames_zip=packed.getvalue()[:-30]).json()["message"]


def test_a_derivation_counts_peoples_graphs_and_changes_nothing(
    blocks, import_text, finish, owner, route, change, warnings, member
):
    import_text("Owls hunt.")
    assert owner.get(route + "scheme/").json()["unknown"] == 2
    job = finish(owner, route + "scheme/derivations/")
    changes = job["result"]["changes"]
    assert (job["result"]["graphs"], [(each["name"], each["graphs"]) for each in changes]) == (
        2,
        [("stack-20", 2), ("size", 1)],
    )
    assert (len(warnings(blocks[0])), member.get(f"/api/jobs/{job['id']}/").status_code) == (2, 404)
    change(*changes)
    assert warnings(blocks[0]) == []


def test_an_archive_brings_it_all_back(blocks, change, owner, member, route, finish, warnings):
    owner.patch(route, {"language": "nv", "scheme": "umr"})
    change(STACK)
    change({"section": "roles", "name": "hue", "value": "of what colour"})
    owner.put(route + "guidelines/", {"text": "# Blocks", "base": None})
    member.post(route + "proposals/", {"name": "tip-20", "roles": {"ARG1": "b", "ARG0": "a"}, "sentence": blocks[1].pk})
    file = ContentFile(owner.get(route + "archive/").getvalue(), "a.zip")
    job = finish(owner, "/api/imports/", {"name": "Copy", "file": file}, format="multipart")

    def stored(corpus):
        scheme = owner.get(f"/api/corpora/{corpus}/scheme/").json() | {"revision": None}
        (proposal,) = owner.get(f"/api/corpora/{corpus}/proposals/").json()["results"]
        history = owner.get(f"/api/corpora/{corpus}/scheme/revisions/").json()["results"]
        return (
            scheme,
            [each | {"id": None} for each in history],
            (list(proposal["roles"]), proposal["author"], proposal["sentence"]["text"], proposal["created_at"]),
            owner.get(f"/api/corpora/{corpus}/guidelines/").json()["html"],
        )

    finish(owner, "/api/search/index/", {})
    assert stored(job["corpus"]) == stored(blocks[0].corpus_id)
    assert warnings(Corpus.objects.get(pk=job["corpus"]).sentences.first()) == []
