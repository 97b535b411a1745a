import stat

import pytest
from django.core.management import call_command
from django.urls import URLResolver, get_resolver
from rest_framework.test import APIClient

from amrweb._secret import secret_key


def routes(patterns=None):
    for entry in patterns or get_resolver().url_patterns:
        if not isinstance(entry, URLResolver):
            yield str(entry.pattern)
        elif not str(entry.pattern):
            yield from routes(entry.url_patterns)


def test_the_migrations_are_complete(db):
    call_command("makemigrations", check=True, dry_run=True)


def test_the_schema_is_valid_without_warnings(anonymous, tmp_path):
    call_command("spectacular", fail_on_warn=True, validate=True, file=tmp_path / "schema.yml")
    paths = anonymous.get("/api/schema/?format=json").json()["paths"]
    assert len(paths) == len([route for route in routes() if route.startswith("api/") and route != "api/schema/"])


@pytest.mark.parametrize("page", ["/", "/generate/", "/corpora/", "/training/", "/account/", "/account/password/"])
def test_pages_carry_the_policy_and_the_csrf_cookie(owner, page):
    response = owner.get(page)
    assert response.status_code == 200
    assert response["Content-Security-Policy"].startswith("default-src 'self';")
    assert "unsafe" not in response["Content-Security-Policy"]
    assert "csrftoken" in response.cookies


def test_a_session_cannot_write_without_the_csrf_token(owner):
    browser = APIClient(enforce_csrf_checks=True)
    browser.force_login(owner.user)
    assert browser.post("/api/corpora/", {"name": "A"}).json()["code"] == "permission_denied"
    token = browser.get("/").cookies["csrftoken"].value
    assert browser.post("/api/corpora/", {"name": "A"}, HTTP_X_CSRFTOKEN=token).status_code == 201


@pytest.mark.parametrize(
    "body", ["{", "[]", "null", '"text"', '{"text": "a\\u0000"}', '{"text": "\\ud800"}', "[" * 100_000], ids=range(7)
)
def test_a_malformed_body_gets_the_common_error(owner, body):
    response = owner.post("/api/parse/", body, content_type="application/json")
    assert (response.status_code, response.json()["code"]) == (400, "invalid")
    assert response.json()["message"]


def test_a_huge_body_is_refused(owner, settings):
    settings.DATA_UPLOAD_MAX_MEMORY_SIZE = 100
    response = owner.post("/api/parse/", {"text": "word " * 100})
    assert (response.status_code, response.json()["code"]) == (413, "too_large")


def test_an_unknown_api_route_answers_in_json(owner):
    assert owner.post("/api/parse").json()["code"] == "not_found"


def test_each_home_gets_its_own_private_secret(tmp_path_factory):
    home, other = tmp_path_factory.mktemp("home"), tmp_path_factory.mktemp("home")
    assert secret_key(home) == secret_key(home) != secret_key(other)
    assert stat.S_IMODE((home / "secret-key").stat().st_mode) == 0o600
