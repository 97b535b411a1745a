"""The corpus archive holds everything, and imports back whole."""

import io
import json
import zipfile
from pathlib import Path

import pytest
from django.db import connection

from amrweb.accounts.forms import NewAccountForm
from amrweb.accounts.models import User
from annotation.archive import VERSION
from annotation.archive.people import People
from annotation.models import Corpus
from tests.annotation.imports.corpora import amr, counts

FIRST_VERSION = Path(__file__).parents[2] / "released" / "corpus-archive-1.amrweb.zip"
PAGES = ["sentences", "progress", "comments", "assignments"]
LOCAL = {
    "id",
    "corpus",
    "document",
    "sentence",
    "base",
    "thread",
    "created_at",
    "previous",
    "next",
    "revision",
    "member",
    "url",
}


def lines_of(archive):
    return [json.loads(line) for line in zipfile.ZipFile(io.BytesIO(archive)).read("corpus.jsonl").splitlines()]


def unpacked(lines):
    return "".join(json.dumps(line) + "\n" for line in lines)


def histories(lines):
    return [(line["revisions"], line.get("comments")) for line in lines[1:]]


def portable(value):
    if isinstance(value, dict):
        return {key: portable(each) for key, each in value.items() if key not in LOCAL}
    return [portable(each) for each in value] if isinstance(value, list) else value


def as_shown(client, corpus):
    """What the API says of a corpus, without the ids of this server."""
    sentences = list(corpus.sentences.all())
    histories = [client.get(f"/api/sentences/{each.pk}/revisions/").json() for each in sentences]
    return (
        *(portable(client.get(f"/api/corpora/{corpus.pk}/{page}/").json()) for page in PAGES),
        portable([[client.get(f"/api/revisions/{each['id']}/").json() for each in own] for own in histories]),
        [[each["created_at"] for each in own] for own in histories],
        client.get(f"/api/corpora/{corpus.pk}/export/?model_versions=true").getvalue(),
    )


@pytest.fixture
def download(owner):
    return lambda corpus: owner.get(f"/api/corpora/{corpus.pk}/archive/").getvalue()


@pytest.fixture
def archive(owner, member, log_in, corpus, upload, save, rename, download):
    """Of a corpus with a gap, an unparsed sentence, every state, a rename, a thread and blind work."""
    wren = log_in("wrén")
    corpus.memberships.create(user=wren.user, role="reviewer")
    owner.patch(f"/api/corpora/{corpus.pk}/", {"description": "Two\nlines", "queue_order": "usefulness"})
    upload("Owls hunt.\nGone.\n???\nMice  hide 🙂.\nOwls sleep.\nBats fly.", split=False)
    upload("# ::id gold ::date 2020\n" + amr("Yes.=yes"), state="done")
    first, gone, _, fourth, fifth, sixth, _ = corpus.sentences.all()
    gone.delete()
    wish = {"annotators": ["member", "wrén"], "overlap": 2, "first": 4, "last": 5}
    owner.post(f"/api/corpora/{corpus.pk}/assignments/", wish)
    save(member, first), save(wren, first, state="reviewed"), save(member, first, state="draft")
    save(wren, fourth, penman="(m / mouse)", alignments=[]), save(member, fourth), save(member, fifth)
    save(member, sixth, state="skipped")
    rename("owls", "owl")
    thread = member.post(f"/api/sentences/{first.pk}/comments/", {"text": "Why?"}).json()["id"]
    wren.post(f"/api/sentences/{first.pk}/comments/", {"text": "So.", "thread": thread})
    wren.patch(f"/api/comments/{thread}/", {"resolved": True})
    return download(corpus)


@pytest.fixture
def restore(owner, upload):
    def restore(archive, **fields):
        copy = Corpus.objects.get(pk=owner.post("/api/corpora/", {"name": "Birds"}).json()["id"])
        return copy, upload(archive, into=copy, **fields)

    return restore


def test_it_imports_back_whole(archive, owner, corpus, download, restore):
    before = as_shown(owner, corpus)
    corpus.delete()
    copy, result = restore(archive, team=True)
    assert (counts(result), result["problems"]) == ({"added": 6}, [])
    for now, then in zip(as_shown(owner, copy), before, strict=True):
        assert now == then
    (old_header, *old), (new_header, *new) = lines_of(archive), lines_of(download(copy))
    assert (new, new_header | {"made": ""}) == (old, old_header | {"made": ""})
    assert owner.get("/api/search/", {"concept": "mouse"}).json()["count"] == 1
    connection.check_constraints()


def test_on_another_server_the_authors_keep_their_credit_and_get_no_access(archive, corpus, download, restore, report):
    corpus.delete()
    User.objects.filter(username="owner").update(is_superuser=True)
    User.objects.filter(username="wrén").update(username="someone-else")
    copy, result = restore(unpacked(lines_of(archive)))
    assert histories(lines_of(download(copy))) == histories(lines_of(archive))
    assert [tuple(each.values()) for each in report(result)["people"]] == [
        ("member", True, False),
        ("owner", True, True),
        ("wrén", False, False),
    ]
    assert not User.objects.get(username="wrén").has_usable_password()
    assert ("Unfinished" in result["problems"][0]["message"], copy.sentences.filter(blind=True).count()) == (True, 0)


def test_only_an_administrators_import_takes_usernames(archive, corpus, download, restore, upload, report):
    corpus.delete()
    User.objects.filter(username="wrén").update(username="someone-else")
    copy, result = restore(archive, team=True)
    assert report(result)["people"][-1] == {"username": "wrén (imported)", "active": False, "member": True}
    assert NewAccountForm({"username": "wrén", "password1": "owls-at-dusk", "password2": "owls-at-dusk"}).is_valid()
    marked = json.loads(json.dumps(lines_of(archive), ensure_ascii=False).replace("wrén", "wrén (imported)"))
    copy.guidelines.create(author=User.objects.get(username="wrén (imported)"), text="Be brief.")
    saved = download(copy)
    assert histories(lines_of(saved)) == histories(marked)
    assert counts(upload(archive, into=copy)) == {"duplicates": 6}
    assert histories(lines_of(download(restore(saved)[0]))) == histories(marked)


@pytest.mark.parametrize("names", [("kit", "kit (imported)"), ("kit (imported)", "kit"), ("k" * 150, "k" * 149)])
def test_two_people_never_become_one(db, names):
    people = People(may_take_names=False)
    usernames = {people.account(name).username for name in names}
    assert len(usernames) == 2
    assert all("(imported" in username and len(username) <= 150 for username in usernames)


def test_in_its_own_corpus_it_brings_back_only_what_was_deleted(archive, owner, corpus, upload, undo):
    before = as_shown(owner, corpus)
    corpus.sentences.get(position=4).delete()
    result = upload(archive, ask=True)
    assert (counts(result), as_shown(owner, corpus)) == ({"added": 1, "duplicates": 5}, before)
    assert undo(result)["removed"] == 1


def test_the_first_version_of_the_format_is_read(restore, download):
    User.objects.filter(username="owner").update(is_superuser=True)
    copy, result = restore(FIRST_VERSION.read_bytes())
    assert counts(result) == {"added": 6}
    for old, new in zip(lines_of(FIRST_VERSION.read_bytes())[1:], lines_of(download(copy))[1:], strict=True):
        assert [each["penman"] for each in new["revisions"]] == [each["penman"] for each in old["revisions"]]
        assert [each["head"] for each in new["annotations"]] == [each["head"] for each in old["annotations"]]
        assert new["comments"] == old["comments"]


def test_a_faulty_sentence_is_listed_and_a_damaged_or_later_archive_adds_nothing(restore):
    archive = FIRST_VERSION.read_bytes()
    header, first, second, third, fourth, *rest = lines_of(archive)
    first["annotations"][0]["head"], third["revisions"][0]["penman"], fourth["tokens"] = 99, "(b / ", 7
    _, result = restore(unpacked([header, first, second, third, fourth, [], *rest]))
    assert ([each["line"] for each in result["problems"]], result["added"]) == ([2, 4, 5, 6], 3)

    flipped = archive[:500] + bytes([archive[500] ^ 1]) + archive[501:]
    for data, word in [
        (archive[:-40], "damaged"),
        (flipped, "damaged"),
        (unpacked([header | {"version": VERSION + 1}]), "later"),
    ]:
        copy, job = restore(data)
        assert (word in job["error"], copy.sentences.count()) == (True, 0)


def test_someone_who_annotates_blind_gets_no_archive(owner, member, corpus, sentences):
    owner.post(f"/api/corpora/{corpus.pk}/assignments/", {"annotators": ["owner", "member"], "overlap": 2})
    assert owner.get(f"/api/corpora/{corpus.pk}/archive/").status_code == 409
