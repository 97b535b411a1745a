"""``make run``, with a pip that only notes what it is asked for, and refuses some of it."""

import os
import shutil
import subprocess
import tomllib
from pathlib import Path

import pytest
from packaging.requirements import Requirement

ROOT = Path(__file__).parents[2]
needs_make = pytest.mark.skipif(not shutil.which("make"), reason="needs make")


def make_run(folder, system, refused):
    """The calls of pip and amrweb, and what was printed."""
    (folder / "docker").mkdir(exist_ok=True)
    for name in ("Makefile", "pyproject.toml", "docker/Dockerfile"):
        shutil.copy2(ROOT / name, folder / name)
    programs = folder / ".venv" / "bin"
    programs.mkdir(parents=True, exist_ok=True)
    scripts = {
        "python": "",
        "uname": f"echo {system}",
        "amrweb": 'echo "amrweb $*" >> calls',
        "pip": f'echo "pip $*" >> calls; ! echo "$*" | grep -Eq -- "{refused}"',
    }
    for name, script in scripts.items():
        (programs / name).write_text(f"#!/bin/sh\n{script}\n")
        (programs / name).chmod(0o755)
    (folder / "calls").write_text("")
    variables = {"PATH": f"{programs}{os.pathsep}{os.environ['PATH']}"}
    done = subprocess.run(["make", "run"], cwd=folder, env=variables, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return (folder / "calls").read_text().splitlines(), done.stdout


@needs_make
@pytest.mark.parametrize("system", ["Linux", "Darwin"])
def test_it_serves_without_kenlm_and_pytorch_and_tries_them_once(tmp_path, system):
    calls, printed = make_run(tmp_path, system, refused="kenlm|torch|train")
    assert calls[-1] == "amrweb serve"
    assert "KenLM did not build" in printed
    assert "PyTorch was not installed" in printed
    assert make_run(tmp_path, system, refused=".")[0] == ["amrweb serve"]


@needs_make
def test_on_linux_the_train_extra_comes_only_after_a_cpu_build(tmp_path_factory):
    calls, _ = make_run(tmp_path_factory.mktemp("online"), "Linux", refused="--no-index")
    assert "/cpu torch>=" in calls[-3]
    assert calls[-2:] == ["pip install --editable .[train]", "amrweb serve"]
    calls, _ = make_run(tmp_path_factory.mktemp("offline"), "Linux", refused="torch")
    assert not any("[train]" in call for call in calls)


def test_nothing_that_a_plain_install_needs_is_compiled():
    listed = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]["dependencies"]
    requirements = [Requirement(each) for each in listed]
    assert "kenlm" not in {each.name for each in requirements}
    intel_mac = {"sys_platform": "darwin", "platform_machine": "x86_64"}
    numba = [
        each for each in requirements if each.name == "numba" and (not each.marker or each.marker.evaluate(intel_mac))
    ]
    assert [all(version in each.specifier for each in numba) for version in ("0.62.1", "0.63.0")] == [True, False]
