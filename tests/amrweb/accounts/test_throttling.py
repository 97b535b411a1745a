import pytest
from django.test import Client
from django.utils import timezone

from amrweb.accounts import throttling
from amrweb.accounts.models import LoginCount

RIGHT = "a long password"


def attempt(password="wrong", name="owner", address="192.0.2.1", page="/login/"):
    return Client(REMOTE_ADDR=address).post(page, {"username": name, "password": password})


def test_ten_wrong_passwords_stop_one_address_for_a_while(owner, caplog):
    assert [attempt().status_code for _ in range(10)] == [200] * 10
    refused = attempt(RIGHT)
    assert (refused.status_code, "sessionid" in refused.cookies) == (429, False)
    assert 0 < int(refused["Retry-After"]) <= 300
    assert "Too many wrong passwords" in refused.text
    assert "'owner' from 192.0.2.1: too many wrong passwords" in caplog.text

    assert attempt(RIGHT, address="192.0.2.2").status_code == 302
    assert owner.get("/api/me/").status_code == 200
    LoginCount.objects.update(until=timezone.now())
    assert attempt(RIGHT).status_code == 302


def test_the_admins_login_page_is_no_way_round(administrator):
    assert attempt(RIGHT, "administrator", page="/admin/login/").status_code == 302
    for _ in range(5):
        attempt(name="administrator")
        attempt(name="administrator", page="/admin/login/")
    assert "Too many wrong passwords" in attempt(RIGHT, "administrator", page="/admin/login/").text


@pytest.mark.parametrize(("limit", "varied"), [("_MOST_FOR_A_NAME", "address"), ("_MOST_FOR_AN_ADDRESS", "name")])
def test_spread_guesses_are_stopped_too(owner, monkeypatch, limit, varied):
    monkeypatch.setattr(throttling, limit, 3)
    assert [attempt(**{varied: f"192.0.2.{n}"}).status_code for n in range(4)] == [200, 200, 200, 429]


def test_right_passwords_never_count_and_forgive_slips(owner, monkeypatch):
    monkeypatch.setattr(throttling, "_MOST_FOR_A_NAME_AT_AN_ADDRESS", 2)
    monkeypatch.setattr(throttling, "_MOST_FOR_AN_ADDRESS", 3)
    passwords = ["wrong", RIGHT, "wrong", RIGHT, RIGHT, RIGHT]
    assert [attempt(password).status_code for password in passwords] == [200, 302, 200, 302, 302, 302]


def test_a_password_typed_as_the_name_is_not_logged(owner, caplog):
    attempt(name=RIGHT)
    assert "an unknown user" in caplog.text
    assert RIGHT not in caplog.text
