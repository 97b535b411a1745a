"""Every route as every kind of user, and as an annotator from whom a colleague's work must stay hidden."""

import json
import re
from urllib.parse import urlsplit

import pytest
from django.contrib import admin
from django.core.files.base import ContentFile
from django.db import transaction
from django.urls import URLResolver, get_resolver, resolve, reverse
from rest_framework.views import APIView

from amrcore.open_data import DATASETS
from amrweb.accounts.models import ApiToken
from amrweb.accounts.setup import setup_token
from amrweb.suggestions.models import Suspect
from amrweb.training.activation import activate
from amrweb.training.metrics import output_to_json
from amrweb.training.models import Forecast
from amrweb.training.starting import start_run
from annotation.models import Corpus, Revision
from annotation.team.models import Look
from tests.annotation.access_matrix import (
    ADMINISTRATOR,
    ANNOTATOR,
    ANYONE,
    MANAGER,
    MATRIX,
    STANDINGS,
    USER,
    VIEWER,
)

SECRET = "(c / classify-01 :ARG0 (c2 / confidential))"
OF_THE_AUTHOR = re.compile("confidential")
OF_THE_CORPUS = re.compile("confidential|Birds|Mice|wren")
# An invitation's holder is meant to learn what it is for.
INVITING = ("/join/{key}/", "/api/join/")
# Someone else's rename or propagation is not there for a member, rather than forbidden.
PRIVATE = ("/api/search/renames/{rename}/", "/api/propagations/")
# These do show the secret to whoever may see it, which proves that looking for it works.
TELLING = {
    "/api/evaluations/{evaluation}/report/",
    "/api/evaluations/{evaluation}/export/",
    "/api/evaluations/{evaluation}/export/?format=csv",
    "/api/evaluations/{evaluation}/sentences/",
    "/api/evaluations/{evaluation}/sentences/{sentence}/",
    "/api/revisions/{revision}/",
    "/api/revisions/{revision}/fitted/",
    "/api/link-revisions/{links}/",
    "/api/corpora/{corpus}/export/?format=umr&document={document}",
    "/api/revisions/{suggestion}/comparison/{revision}/",
    "/api/corpora/{corpus}/export/",
    "/api/corpora/{corpus}/comments/",
    "/api/sentences/{sentence}/comments/",
    "/api/search/?annotator=wren&role=:ARG0",
    "/api/search/?corpus={corpus}&concept=conf*",
    "/api/search/?corpus={corpus}&pattern=(x / * :ARG0 (y / *))",
    "/api/search/terms/?kind=concept&corpus={corpus}",
    "/api/frames/?word=classify&corpus={corpus}",
    "/api/corpora/{corpus}/proposals/",
}


def operations(patterns):
    for entry in patterns:
        if isinstance(entry, URLResolver):
            if entry.app_name != "admin":
                yield from operations(entry.url_patterns)
        elif issubclass(view := getattr(entry.callback, "cls", object), APIView):
            yield from (
                (entry.callback, method)
                for method in ("get", "post", "put", "patch", "delete")
                if hasattr(view, method)
            )
        elif str(entry.pattern) != "^api/":
            yield entry.callback, str(entry.pattern)


def test_the_matrix_has_every_route_and_method():
    covered = set()
    for method, address, *_ in MATRIX:
        path = re.sub("{.*?}", "1", re.sub(r"{\w+_job}", "00000000-0000-0000-0000-000000000000", address))
        match = resolve(urlsplit(path).path)
        covered.add((match.func, method if hasattr(match.func, "cls") else match.route))
    missing = set(operations(get_resolver().url_patterns)) - covered
    assert [(getattr(view, "cls", view).__name__, what) for view, what in missing] == []


@pytest.fixture(autouse=True)
def one_frame(tmp_path, monkeypatch):
    monkeypatch.setenv("AMRWEB_OPEN_DATA", str(tmp_path))
    (name,) = DATASETS["propbank"].files
    (tmp_path / name).parent.mkdir(parents=True)
    (tmp_path / name).write_text("classify-01  ARG0: classifier\n")


@pytest.fixture
def author(log_in, corpus):
    client = log_in("wren")
    corpus.memberships.create(user=client.user, role="annotator")
    return client


def carried(owner, corpus, import_text, save, finish):
    """A correction that has been carried to one sentence, fits another, and is at odds with the parser."""
    import_text("Voles dig. Voles nest. Voles swim.")
    correction = save(owner, corpus.sentences.get(text="Voles dig."), penman="(v / vole :mod (d / dig))").json()
    route = f"/api/revisions/{correction['revision']['id']}/same-mistake/"
    (change,) = owner.get(route).json()
    first, second = (offer["revision"] for offer in change["offers"])
    finish(owner, f"/api/corpora/{corpus.pk}/consistency/")
    return {
        "correction": correction["revision"]["id"],
        "change": change["id"],
        "offer": second,
        "propagation": owner.post(route, {"ticked": [{"change": change["id"], "revision": first}]}).json()["id"],
        "suspect": Suspect.objects.filter(revision=correction["revision"]["id"]).get().pk,
    }


def forecast_row(report, suggestion):
    output = output_to_json(Revision.objects.get(pk=suggestion).record())
    forecast = Forecast.objects.create(report=report, untouched=1, checked=1)
    return forecast.rows.create(revision_id=suggestion, output=output, changes=[]).pk


@pytest.fixture
def ids(owner, author, corpus, import_text, save, finish, work):
    """A corpus in which there is one of everything, and whose second sentence has the author's secret."""
    route = f"/api/corpora/{corpus.pk}/"
    import_job = import_text("Owls hunt. Mice hide. Owls sleep.")["id"]
    first, sentence, third = corpus.sentences.all()
    save(owner, third, penman="(d / doze-01)", alignments=[])
    rename = {"search": {}, "kind": "concept", "old": "doze-01", "new": "nap-01"}
    rename = finish(owner, "/api/search/renames/", rename)["result"]["rename"]
    run = start_run(owner.user, Corpus.objects.all(), tasks=["generate"])
    work()
    fit = run.reports.get().fit
    activate(fit.old)
    revision = save(author, sentence, penman=SECRET, alignments=[]).json()["revision"]["id"]
    evaluation = owner.post("/api/evaluations/", {"corpus": corpus.pk, "version": fit.old_id}).json()["id"]
    work()
    author.post("/api/generate/", {"penman": SECRET})
    comment = author.post(f"/api/sentences/{sentence.pk}/comments/", {"text": "I chose confidential"}).json()["id"]
    link = {"group": "modal", "source": "author", "relation": ":modal", "target": {"revision": revision, "node": "c2"}}
    links = author.post(f"/api/documents/{sentence.document_id}/links/", {"base": None, "links": [link]}).json()
    proposal = {"name": "classify-20", "description": "mark confidential", "sentence": sentence.pk}
    invitation = owner.post(route + "invitations/").json()
    return carried(owner, corpus, import_text, save, finish) | {
        "corpus": corpus.pk,
        "document": sentence.document_id,
        "first": first.pk,
        "links": links["revision"]["id"],
        "sentence": sentence.pk,
        "suggestion": sentence.current_id,
        "revision": revision,
        "comment": comment,
        "proposal": author.post(route + "proposals/", proposal).json()["id"],
        "member": corpus.memberships.get(user=author.user).pk,
        "invitation": invitation["id"],
        "key": invitation["key"],
        "import_job": import_job,
        "import": corpus.imports.get(job=import_job).pk,
        "preview": import_text("# ::snt Mice hide.\n(m / mouse)", state="done", preview=True)["result"]["import"],
        "agreement_job": finish(owner, route + "agreement/")["id"],
        "rename": rename,
        "evaluation": evaluation,
        "run": run.pk,
        "version": run.versions.get().pk,
        "active_version": fit.old_id,
        "report": fit.pk,
        "report_row": fit.rows.get().pk,
        "forecast_row": forecast_row(fit, corpus.sentences.first().current_id),
        "setup": setup_token(),
        "own_token": 1,
        "own_parse": import_job,
    }


@pytest.fixture
def become(log_in, anonymous, corpus, ids, save, finish):
    def become(standing):
        if standing == ANYONE:
            return anonymous
        client = log_in("tried", is_superuser=standing == ADMINISTRATOR)
        if standing not in (USER, ADMINISTRATOR):
            corpus.memberships.create(user=client.user, role=standing)
        if standing not in (USER, VIEWER):
            save(client, corpus.sentences.first(), penman="(o / owl)", alignments=[])
        ids["own_token"] = ApiToken.issue(client.user, "mine")[0].pk
        ids["own_parse"] = finish(client, "/api/parse/", {"text": "Bats fly."})["id"]
        return client

    return become


def attempts(client, ids, lines=MATRIX):
    """Try each line of the matrix on the same data, and give it with its answer's status and text."""

    def filled(text):
        return re.sub(r"{(\w+)}", lambda name: str(ids[name[1]]), text)

    for method, address, least, *body in lines:
        # The schema is slow to build, is the same for all, and has its own test.
        if address == "/api/schema/":
            continue
        with transaction.atomic():
            if body and isinstance(body[0].get("file"), bytes):
                response = client.post(filled(address), {"file": ContentFile(body[0]["file"], "a")}, format="multipart")
            else:
                data = filled(json.dumps(body[0] if body else {}))
                response = client.generic(method.upper(), filled(address), data, content_type="application/json")
            text = response.getvalue().decode(errors="replace")
            transaction.set_rollback(True)
        to_login = response.get("Location", "").startswith("/login/?next=")
        yield (method, address), least, 401 if to_login else response.status_code, text


def expected(standing, least, address):
    if STANDINGS.index(standing) >= STANDINGS.index(least):
        return "allowed"
    if standing == ANYONE:
        return 401
    return 404 if (standing == USER and least != ADMINISTRATOR) or address.startswith(PRIVATE) else 403


@pytest.mark.parametrize("standing", STANDINGS)
def test_each_route_opens_at_its_standing(become, ids, standing):
    wrong = []
    for (method, address), least, status, text in attempts(become(standing), ids):
        if (status if status >= 400 else "allowed") != expected(standing, least, address):
            wrong.append((method, address, status, text[:200]))
        if standing in (ANYONE, USER) and address not in INVITING and OF_THE_CORPUS.search(text):
            wrong.append((method, address, "shows the corpus"))
    assert wrong == []


@pytest.mark.parametrize("standing", [ANNOTATOR, ADMINISTRATOR])
def test_no_route_shows_a_colleagues_work_until_the_blind_lifts(become, ids, owner, corpus, save, standing):
    client = become(standing)
    wish = {"annotators": ["wren", "tried"], "overlap": 2, "first": 2, "last": 2}
    assert owner.post(f"/api/corpora/{corpus.pk}/assignments/", wish).json()["shares"]["tried"] == 1

    def showing(lines):
        return {address for (_, address), _, _, text in attempts(client, ids, lines) if OF_THE_AUTHOR.search(text)}

    save(client, corpus.sentences.get(position=2), state="draft")
    assert showing(MATRIX) == set()
    client.force_login(client.user)
    save(client, corpus.sentences.get(position=2), state="skipped")
    assert showing([line for line in MATRIX if line[0] == "get" and line[1] in TELLING]) == TELLING


def test_every_route_that_shows_a_colleagues_graph_notes_the_look(become, ids):
    """Agreement calls work blind only if there was none. A route that fails here needs a call of `note_shown`."""
    client = become(VIEWER)
    # A remark, or a list for the whole corpus, ties no graph to a sentence.
    vague = re.compile(r"/comments/|/terms/|/report/|/concepts/|^/api/evaluations/{evaluation}/sentences/$")
    noted = {}
    for method, address, *_ in MATRIX:
        if method == "get" and address.startswith("/api/") and "{" in address and not vague.search(address):
            Look.objects.all().delete()
            if OF_THE_AUTHOR.search(client.get(address.format(**ids)).getvalue().decode(errors="replace")):
                noted[address] = Look.objects.filter(user=client.user, sentence=ids["sentence"]).exists()
    assert len(noted) >= 10
    assert [address for address in noted if not noted[address]] == []


def test_someone_who_is_removed_loses_everything_at_once(become, ids, corpus):
    client = become(MANAGER)
    job = client.post(f"/api/corpora/{corpus.pk}/imports/", {"text": "Bats fly."})["Location"]
    key = client.post("/api/tokens/", {"name": "script"}).json()["key"]
    corpus.memberships.filter(user=client.user).delete()
    client.logout()
    client.credentials(HTTP_AUTHORIZATION=f"Bearer {key}")
    addresses = ["/api/me/", job, f"/api/sentences/{ids['sentence']}/", f"/api/corpora/{corpus.pk}/export/"]
    assert [client.get(address).status_code for address in addresses] == [200, 404, 404, 404]


def test_a_role_in_one_corpus_reaches_nothing_of_another(become, ids):
    client = become(USER)
    own = f"/api/corpora/{client.post('/api/corpora/', {'name': 'Mine'}).json()['id']}/"
    assert client.delete(f"{own}members/{ids['member']}/").status_code == 404
    assert client.delete(f"{own}invitations/{ids['invitation']}/").status_code == 404
    assert client.post(f"{own}next/", {"after": ids["sentence"]}).status_code == 404
    assert (
        client.delete(
            f"/api/tokens/{ApiToken.issue(Corpus.objects.first().memberships.first().user, 'x')[0].pk}/"
        ).status_code
        == 404
    )


def test_the_admin_site_is_for_administrators_alone(owner, administrator):
    for model in admin.site._registry:
        address = reverse(f"admin:{model._meta.app_label}_{model._meta.model_name}_changelist")
        assert owner.get(address)["Location"].startswith("/admin/login/")
        assert administrator.get(address).status_code == 200
