"""What import-linter's contracts cannot say by themselves."""

import ast
import pkgutil
import re
import tomllib
from pathlib import Path

import pytest
from django.core.exceptions import ImproperlyConfigured

from amrweb.hooks import Hook
from amrweb.jobs.kinds import KINDS

ROOT = Path(__file__).parents[2]
LINTER = tomllib.loads((ROOT / "pyproject.toml").read_text())["tool"]["importlinter"]


def test_every_part_of_the_project_has_a_layer():
    (contract,) = (each for each in LINTER["contracts"] if each["name"] == "The Django apps stand in layers")
    placed = set(re.findall(r"amrweb\.(\w+)", " ".join(contract["layers"])))
    parts = {module.name for module in pkgutil.iter_modules([ROOT / "amrweb"]) if not module.name.startswith("_")}
    assert parts - placed == set()
    assert "ignore_imports" not in contract


def test_migrations_import_no_live_code():
    paths = [path for package in ("amrweb", "annotation") for path in (ROOT / package).rglob("migrations/0*.py")]
    assert len(paths) > 20
    for path in paths:
        for node in ast.walk(ast.parse(path.read_text())):
            if isinstance(node, ast.Import):
                assert not {name.name.split(".")[0] for name in node.names} & set(LINTER["root_packages"]), path
            elif isinstance(node, ast.ImportFrom):
                assert node.level == 0, path
                assert node.module.split(".")[0] not in LINTER["root_packages"], path


def test_the_released_kinds_of_job_still_run():
    released = """parse trace compare generate alternatives redo-edges vocabulary download import undo-import suggest
        parse-chunk index rename undo-rename agreement evaluate train compare-versions upload-model"""
    assert set(released.split()) <= set(KINDS)
    assert all(callable(pkgutil.resolve_name(kind.work)) for kind in KINDS.values())


def test_a_hook_answers_once_it_is_registered():
    hook = Hook("double")
    with pytest.raises(ImproperlyConfigured, match="double"):
        hook(2)
    hook.register(lambda number: 2 * number)
    assert hook(2) == 4
