"""The example plug-in, installed into a folder of its own and run in other processes."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

from amrcore.formats import read

ROOT = Path(__file__).parents[2]
EXAMPLE = ROOT / "examples" / "amrweb-seq2seq"


def install(target, *arguments):
    command = [sys.executable, "-m", "uv", "pip", "install", "--quiet", "--python", sys.executable, "--target", target]
    subprocess.run([*command, *arguments], check=True)


@pytest.fixture
def python(tmp_path):
    install(tmp_path / "packages", "--no-deps", EXAMPLE)

    def python(*arguments, stdin="", **variables):
        path = os.pathsep.join(map(str, (tmp_path / "packages", ROOT)))
        environment = os.environ | {"PYTHONPATH": path, "AMRWEB_HOME": str(tmp_path / "home"), **variables}
        command = [sys.executable, *arguments]
        return subprocess.run(command, input=stdin, env=environment, capture_output=True, encoding="utf-8")

    return python


def test_it_is_under_100_lines():
    files = [*EXAMPLE.rglob("*.py"), EXAMPLE / "pyproject.toml"]
    assert sum(len(path.read_text(encoding="utf-8").splitlines()) for path in files) < 100


def test_once_installed_it_is_listed_and_a_failed_import_is_named(python, tmp_path):
    (tmp_path / "packages" / "torch.py").write_text("raise OSError('No CUDA')")
    listed = python("-m", "amrweb", "engines")
    assert (listed.returncode, listed.stdout.splitlines()[-1]) == (0, "parse\tseq2seq\ten\tfixed\t-\tText to PENMAN")
    parsed = python("-m", "amrweb", "parse", "-", "--engine", "seq2seq", stdin="Owls hunt.")
    assert parsed.returncode == 2
    assert "The seq2seq engine cannot be imported from amrweb_seq2seq.parser:Seq2SeqParser: OSError" in parsed.stderr


@pytest.mark.slow
def test_it_parses_with_a_transformers_model(python, tmp_path):
    install(tmp_path / "packages", "transformers>=5")  # apart, since it wants an older tokenizers than ours
    made = python(Path(__file__).with_name("tiny_seq2seq.py"), tmp_path / "model")
    assert made.returncode == 0, made.stderr
    model = {"SEQ2SEQ_MODEL": str(tmp_path / "model")}

    text = f"Owls hunt mice.\n{'flood ' * 600}\nRivers flood.\n"
    parsed = python("-m", "amrweb", "parse", "-", "--engine", "seq2seq", stdin=text, **model)
    owls, long, rivers = read(parsed.stdout)
    assert [node.label for node in owls.graph.nodes] == ["hunt-01", "owl", "mouse"]
    assert (owls.is_fully_aligned, "mended" in owls.metadata) == (True, False)
    assert (parsed.returncode, "error" in long.metadata) == (1, True)
    assert rivers.metadata["mended"] == "closed 1 bracket"

    checked = python(
        "-c", "import runpy, sys; runpy.run_path(sys.argv[1])['test_contract']()", EXAMPLE / "test_contract.py", **model
    )
    assert checked.returncode == 0, checked.stderr
