"""The tests of what is stored and queued, once more on PostgreSQL."""

import os
import subprocess
import sys
from pathlib import Path

# The rest, such as who may call which route, is the same on any database, and slow.
PATHS = [
    *("amrweb/jobs", "amrweb/accounts/test_throttling.py", "amrweb/analysis/test_reports.py"),
    *(f"amrweb/training/test_{name}.py" for name in ("runs", "scheduling", "serving", "versions")),
    *(f"annotation/test_{name}.py" for name in ("corpora", "imports", "revisions", "sentences", "usefulness")),
    *("annotation/search", "annotation/team/test_assignments.py", "annotation/team/test_blinding.py"),
]


def test_the_database_tests_pass_on_postgresql(postgresql):
    tests = Path(__file__).parents[1]
    variables = {name: value for name, value in os.environ.items() if not name.startswith("PYTEST_")}
    variables["AMRWEB_TEST_POSTGRESQL"] = postgresql.url("postgres")
    options = ["-q", "--tb=short", "-p", "no:cacheprovider"]
    command = [sys.executable, "-m", "pytest", *options, *(tests / path for path in PATHS)]
    done = subprocess.run(command, env=variables, cwd=tests.parent, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout[-20_000:] + done.stderr
