"""The tests of what is stored and queued, once more on PostgreSQL."""

import os
import subprocess
import sys
from pathlib import Path

FOLDERS = ["annotation", "amrweb/accounts", "amrweb/analysis", "amrweb/jobs", "amrweb/training"]
# These start processes with an SQLite file of their own.
LEFT_OUT = "not test_migrations and not test_resuming"


def test_the_database_tests_pass_on_postgresql(postgresql):
    tests = Path(__file__).parents[1]
    variables = {name: value for name, value in os.environ.items() if not name.startswith("PYTEST_")}
    variables["AMRWEB_TEST_POSTGRESQL"] = postgresql.url("postgres")
    options = ["-q", "--tb=short", "-p", "no:cacheprovider", "-k", LEFT_OUT]
    command = [sys.executable, "-m", "pytest", *options, *(tests / folder for folder in FOLDERS)]
    done = subprocess.run(command, env=variables, cwd=tests.parent, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout[-20_000:] + done.stderr
