from amrweb.accounts.models import User
from amrweb.accounts.setup import setup_path

FORM = {"username": "first", "password1": "seven green owls", "password2": "seven green owls"}


def test_the_link_creates_one_administrator_and_logs_in(anonymous, client):
    assert anonymous.get("/login/").context["needs_setup"]
    assert anonymous.post(setup_path(), FORM, format="multipart")["Location"] == "/"
    assert anonymous.get("/api/me/").json()["is_administrator"]
    assert anonymous.get("/admin/").status_code == 200

    client.post(setup_path(), FORM | {"username": "second"})
    assert User.objects.count() == 1
    assert client.get("/api/me/").status_code == 401


def test_a_wrong_link_or_a_weak_password_creates_nobody(anonymous):
    assert anonymous.post("/setup/guess/", FORM, format="multipart").status_code == 404
    weak = anonymous.post(setup_path(), FORM | {"password1": "password", "password2": "password"}, format="multipart")
    assert "too common" in weak.text
    assert not User.objects.exists()


def test_the_form_sent_twice_still_logs_in(anonymous, client):
    anonymous.post(setup_path(), FORM, format="multipart")
    client.post(setup_path(), FORM | {"password1": "a wrong guess"})
    assert client.get("/api/me/").status_code == 401
    client.post(setup_path(), FORM)
    assert client.get("/api/me/").json()["username"] == "first"
