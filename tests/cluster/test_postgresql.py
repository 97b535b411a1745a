"""The tests of what is stored and queued, once more on PostgreSQL."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

# The rest, such as who may call which route, is the same on any database, and slow.
CORE = ["amrweb/jobs", "annotation/test_imports.py", "annotation/test_revisions.py", "annotation/test_costs.py"]
OTHERS = [
    *("amrweb/accounts/test_throttling.py", "amrweb/analysis/test_reports.py"),
    *(f"amrweb/training/test_{name}.py" for name in ("runs", "scheduling", "serving", "shipped_models", "versions")),
    "amrweb/test_remote_engines.py",
    *("amrweb/suggestions", "amrweb/training/test_forecast.py"),
    *(f"annotation/test_{name}.py" for name in ("corpora", "sentences", "usefulness")),
    *(
        "annotation/documents",
        "annotation/schemes",
        "annotation/search",
        "annotation/team/test_assignments.py",
        "annotation/team/test_blinding.py",
    ),
]


@pytest.mark.parametrize("paths", [CORE, pytest.param(OTHERS, marks=pytest.mark.slow)], ids=["core", "others"])
def test_the_database_tests_pass_on_postgresql(postgresql, paths):
    tests = Path(__file__).parents[1]
    variables = {name: value for name, value in os.environ.items() if not name.startswith("PYTEST_")}
    variables["AMRWEB_TEST_POSTGRESQL"] = postgresql.url("postgres")
    options = ["-q", "--tb=short", "-p", "no:cacheprovider"]
    command = [sys.executable, "-m", "pytest", *options, *(tests / path for path in paths)]
    done = subprocess.run(command, env=variables, cwd=tests.parent, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout[-20_000:] + done.stderr
