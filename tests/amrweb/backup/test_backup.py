"""Backups of a home that the API has filled. Whatever writes a database runs as the real command."""

import hashlib
import json
import os
import sqlite3
import stat
import subprocess
import sys
import zipfile
from contextlib import closing
from pathlib import Path

import pytest
from filelock import FileLock

from amrcore.errors import AmrError
from amrweb.backup import archive
from amrweb.backup.home import back_up, restore

FILES = {"models/parse-neural-1/part/weights.bin": bytes(range(256)) * 5000, "uploads/waiting": b"Owls hunt."}


def run(home, *arguments, **variables):
    environment = os.environ | {"AMRWEB_HOME": str(home), "DJANGO_SETTINGS_MODULE": "amrweb.settings", **variables}
    return subprocess.run([sys.executable, "-P", *arguments], env=environment, capture_output=True, text=True)


def amrweb(home, *arguments, exits=0, **variables):
    done = run(home, "-m", "amrweb", *arguments, **variables)
    assert (done.returncode, "Traceback" in done.stderr) == (exits, False), done.stderr
    return done.stdout + done.stderr


def query(home, sql):
    with closing(sqlite3.connect(home / "amrweb.sqlite3")) as database:
        return database.execute(sql).fetchall()


def rows(home):
    names = {name for (name,) in query(home, "SELECT name FROM sqlite_master WHERE type = 'table'")}
    names -= {"django_migrations", "sqlite_sequence", "jobs_worker"}
    return {name: query(home, f"SELECT * FROM {name} ORDER BY 1") for name in names}


def rewritten(source, target, change, *, sign=True):
    """Copy a backup through ``change(members, manifest)``."""
    with zipfile.ZipFile(source) as old, zipfile.ZipFile(target, "w") as new:
        members = {name: old.read(name) for name in old.namelist()}
        manifest = json.loads(members.pop("manifest.json"))
        change(members, manifest)
        if sign:
            manifest["sha256"] = {name: hashlib.sha256(data).hexdigest() for name, data in members.items()}
        for name, data in {**members, "manifest.json": json.dumps(manifest)}.items():
            new.writestr(name, data)
    return target


@pytest.fixture(scope="session")  # tests that use the database run apart from the rest of their module
def home(tmp_path_factory):
    home = tmp_path_factory.mktemp("backups") / "home"
    for name, data in {**FILES, "checkpoints/run/state": b"", "demo-added": b""}.items():
        (home / name).parent.mkdir(parents=True, exist_ok=True)
        (home / name).write_bytes(data)
    done = run(home, Path(__file__).with_name("busy_home.py"), home.with_name("backup.zip"))
    assert done.returncode == 0, done.stderr
    return home


@pytest.fixture
def backup(home):
    return home.with_name("backup.zip")


def keep_permissions_without_their_types(members, manifest):
    manifest["migrations"] = [name for name in manifest["migrations"] if name.startswith(("auth.", "contenttypes."))]
    tables = manifest["tables"].items()
    manifest["tables"] = {name: table for name, table in tables if name.startswith(("auth_", "django_content_type"))}
    members["tables/django_content_type.jsonl"] = b""


def go_back_a_migration(members, manifest):
    manifest["migrations"].remove("accounts.0002_login_counts")
    del manifest["tables"]["accounts_logincount"], members["tables/accounts_logincount.jsonl"]


@pytest.mark.slow
def test_after_a_failed_restore_an_older_backup_brings_back_the_moment_it_began(home, backup, tmp_path):
    """One test, since each restore takes seconds."""
    broken = rewritten(backup, backup.with_name("broken.zip"), keep_permissions_without_their_types)
    assert "foreign key" in amrweb(tmp_path, "restore", broken, exits=1)
    assert (rows(tmp_path), (tmp_path / "models").exists()) == ({}, False)

    older = rewritten(backup, backup.with_name("older.zip"), go_back_a_migration)
    assert "3 sentences" in amrweb(tmp_path, "restore", older)
    before, after = rows(home), rows(tmp_path)
    assert before["annotation_corpus"].pop()[1] == "Added meanwhile"
    before["annotation_membership"].pop()
    assert after == before
    assert all(after[name] for name in ("annotation_revision", "search_posting", "team_comment", "jobs_job"))
    assert all(after[name] for name in ("team_look", "team_withdrawal", "team_invitation_barred"))
    assert query(tmp_path, "SELECT * FROM jobs_worker") == []
    assert query(tmp_path, "SELECT seq FROM sqlite_sequence WHERE name = 'accounts_user'") == [(2,)]

    for name in (*FILES, "secret-key", "demo-added"):
        assert (tmp_path / name).read_bytes() == (home / name).read_bytes()
    assert not {"checkpoints", "restoring"} & {entry.name for entry in tmp_path.iterdir()}
    assert {stat.S_IMODE(path.stat().st_mode) for path in (backup, tmp_path / "secret-key")} == {0o600}


def test_a_home_or_a_database_that_is_in_use_is_refused(backup, site, tmp_path):
    with FileLock(tmp_path / "server.lock"), pytest.raises(AmrError, match="Another amrweb server"):
        restore(backup)
    with pytest.raises(AmrError, match=r"The database .* is not empty"):
        restore(backup)
    (tmp_path / "thesis.txt").write_text("Owls")
    with pytest.raises(AmrError, match=r"it holds thesis\.txt"):
        restore(backup)
    assert [entry.name for entry in tmp_path.iterdir() if entry.suffix != ".lock"] == ["thesis.txt"]


@pytest.mark.parametrize(
    ("change", "sign", "message"),
    [
        (lambda members, _: members.pop("files/uploads/waiting"), False, "damaged.*uploads/waiting"),
        (lambda members, _: members.update({"files/uploads/waiting": b"x"}), False, "has changed"),
        (lambda members, _: members.update({"files/models/../../x": b""}), True, "outside the home"),
        (lambda _, manifest: manifest.update(version=2), True, "later amrweb"),
        (lambda _, manifest: manifest.pop("format"), True, "not a backup"),
    ],
)
def test_a_changed_archive_is_refused(backup, tmp_path, change, sign, message):
    changed = rewritten(backup, tmp_path / "changed.zip", change, sign=sign)
    with pytest.raises(AmrError, match=message):
        restore(changed)


@pytest.mark.parametrize("damage", [lambda data: data[:-200], lambda data: data[:500] + bytes(9) + data[509:]])
def test_a_damaged_archive_is_refused_before_anything_is_written(backup, site, tmp_path, damage):
    (tmp_path / "bad.zip").write_bytes(damage(backup.read_bytes()))
    with pytest.raises(AmrError, match=r"bad\.zip is damaged"):
        restore(tmp_path / "bad.zip")
    assert list(tmp_path.iterdir()) == [tmp_path / "bad.zip"]


def test_a_backup_replaces_no_file_and_needs_a_home(backup, tmp_path, monkeypatch):
    monkeypatch.setenv("AMRWEB_HOME", str(tmp_path / "typo"))
    with pytest.raises(AmrError, match="exists already"):
        back_up(backup)
    with pytest.raises(AmrError, match="nothing to back up"):
        back_up(tmp_path / "new.zip")
    assert list(tmp_path.iterdir()) == []


def test_from_sqlite_to_postgresql_and_out_again(backup, postgresql, tmp_path):
    def tables(path):
        with archive.reading(path) as (source, manifest):
            return {
                name: (table.last_id, [json.loads(line) for line in source.read(f"tables/{name}.jsonl").splitlines()])
                for name, table in manifest.tables.items()
            }

    url = postgresql.new_database("restored")
    elsewhere = {"DATABASE_URL": url, "AMRWEB_STORAGE": str(tmp_path / "storage")}
    amrweb(tmp_path / "home", "restore", backup, **elsewhere)
    assert {name: (tmp_path / "storage" / name).read_bytes() for name in FILES} == FILES
    amrweb(tmp_path / "home", "backup", tmp_path / "again.zip", **elsewhere)
    assert {f"files/{name}" for name in FILES} <= set(zipfile.ZipFile(tmp_path / "again.zip").namelist())
    assert tables(tmp_path / "again.zip") == tables(backup)
