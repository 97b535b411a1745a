"""The product's settings, in a home folder that is thrown away, so that tests and mypy never touch a real one."""

import atexit
import os
import shutil
import tempfile

import dj_database_url

os.environ["AMRWEB_HOME"] = tempfile.mkdtemp(prefix="amrweb-test-")
atexit.register(shutil.rmtree, os.environ["AMRWEB_HOME"], ignore_errors=True)
for _name in (
    *("DATABASE_URL", "CELERY_BROKER_URL", "AMRWEB_STORAGE", "AMRWEB_PUBLIC_URL", "AMRWEB_WORKERS"),
    *("AMRWEB_MAX_WAITING_JOBS", "AMRWEB_HOST", "AMRWEB_PORT", "AMRWEB_IDLE_SECONDS", "AMRWEB_ENGINES"),
):
    os.environ.pop(_name, None)

from amrweb.settings import *  # noqa: E402, F403

if _url := os.environ.get("AMRWEB_TEST_POSTGRESQL"):
    DATABASES = {"default": dj_database_url.parse(_url)}
else:  # pytest-django does not know that our backend is SQLite, and would name a file for each of its processes
    DATABASES["default"]["TEST"] = {"NAME": ":memory:"}

AMRWEB_WORKER_MEMORY = 10**6  # the test process holds far more than a runner
PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
AMRWEB_ISOLATE_JOBS = False
