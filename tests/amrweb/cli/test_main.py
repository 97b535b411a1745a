import os
import subprocess
import sys

import pytest

from amrweb.cli import main

AMRWEB = [sys.executable, "-m", "amrweb"]


@pytest.mark.parametrize("command", main.list_commands(None))
def test_help_lists_each_command(amrweb, command):
    assert f"\n  {command} " in amrweb("--help").stdout


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        ("prase good.amr", "prase"),
        ("convert missing.amr --to isi", "missing.amr"),
        ("convert . --to isi", "directory"),
        ("convert good.amr", "--to"),
        ("convert good.amr --to docx", "docx"),
        ("parse good.amr --engine oracle", "neural"),
        ("align good.amr --model .", "model.json"),
        ("generate good.amr --n-best 0", "--n-best"),
        ("score - -", "standard input"),
        ("draw good.amr -o mixed.amr", "mixed.amr"),
        ("data get everything", "little-prince"),
        ("serve --port 70000", "--port"),
    ],
)
def test_a_wrong_call_exits_with_2_and_names_its_cause(amrweb, call, cause):
    result = amrweb(call, exits=2)
    assert cause in result.stderr
    assert result.stdout == ""


def test_output_is_utf8_in_any_locale_and_there_is_no_progress_off_a_terminal(folder):
    environment = {**os.environ, "PYTHONIOENCODING": "ascii"}
    utf16 = ((folder / "good.amr").read_text(encoding="utf-8") * 300).encode("utf-16")
    done = subprocess.run([*AMRWEB, "align", "-"], input=utf16, capture_output=True, env=environment, check=True)
    assert done.stdout.count('"Zoë"'.encode()) == 300
    assert done.stderr == b""


def test_a_closed_pipe_ends_quietly(folder):
    (folder / "long.amr").write_bytes((folder / "good.amr").read_bytes() * 2000)
    call = [*AMRWEB, "convert", "long.amr", "--to", "penman"]
    with subprocess.Popen(call, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        assert process.stdout.readline() == b"# ::id owls\n"
        process.stdout.close()
        assert (process.stderr.read(), process.wait()) == (b"", 141)


def test_the_library_and_the_file_commands_import_no_django_celery_or_torch(folder):
    script = """
import sys, amrweb
from amrweb.cli import main
for call in ("--help", "align good.amr", "parse good.amr", "generate good.amr", "score good.amr good.amr"):
    main(call.split(), standalone_mode=False)
amrweb.read("good.amr")
sys.exit(", ".join({"django", "celery", "torch"} & set(sys.modules)) or 0)
"""
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert (done.returncode, done.stderr) == (0, "")


def test_manage_hands_its_arguments_to_django(folder):
    environment = {name: value for name, value in os.environ.items() if name != "DJANGO_SETTINGS_MODULE"}
    call = [*AMRWEB, "manage", "shell", "-v", "0", "-c", "from django.conf import settings; print(settings)"]
    assert "amrweb.settings" in subprocess.check_output(call, text=True, env=environment)


def test_serve_passes_on_its_address(amrweb, monkeypatch):
    calls = []
    monkeypatch.setattr("amrweb.server.serve", lambda *address: calls.append(address))
    amrweb("serve --port 8123")
    assert calls == [("127.0.0.1", 8123)]
