"""How ``amrweb serve`` and ``amrweb worker`` begin and end."""

import os
import signal
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress

import django
from django.conf import settings
from django.core.exceptions import ImproperlyConfigured
from django.core.files.storage import default_storage
from django.core.management import call_command
from django.db import DatabaseError
from kombu import Connection

from amrcore.errors import AmrError
from amrweb._locking import taking_turns

_DRIVERS = "For PostgreSQL and Redis, install amrweb with its cluster extra"


@contextmanager
def command() -> Iterator[None]:
    """Until `stop_signal` there is nothing to tidy, and Ctrl-C or SIGTERM may simply interrupt."""
    os.environ["DJANGO_SETTINGS_MODULE"] = "amrweb.settings"  # the shell may name those of another project
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    with suppress(KeyboardInterrupt):
        yield


def stop_signal() -> threading.Event:
    """From now on, Ctrl-C and SIGTERM only set this event."""
    stopping = threading.Event()
    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, lambda *_: stopping.set())
    return stopping


@contextmanager
def opening() -> Iterator[None]:
    """Set Django up, and word the failures of a first look at the database."""
    try:
        django.setup()
    except ValueError as error:
        raise AmrError(f"DATABASE_URL or another setting is wrong: {error}") from None
    except ImproperlyConfigured as error:
        raise AmrError(f"The database's driver cannot be loaded ({error}). {_DRIVERS}") from None
    try:
        yield
    except DatabaseError as error:
        raise AmrError(f"The database cannot be opened or upgraded: {error}") from None


@contextmanager
def preparing() -> Iterator[None]:
    """Check the settings and upgrade the database. Machines that start together do this, and the block, in turn."""
    with opening():
        _check_broker()
        _check_storage()
        with taking_turns("start"):
            call_command("migrate", interactive=False, verbosity=0)
            yield


def _check_broker() -> None:
    """Only its address and its client: a broker that is down is waited for."""
    if settings.AMRWEB_EMBEDDED_BROKER:
        return
    try:
        Connection(settings.CELERY_BROKER_URL).transport  # noqa: B018
    except Exception as error:  # each transport fails in its own way without its client
        raise AmrError(f"CELERY_BROKER_URL cannot be used ({error}). {_DRIVERS}") from None


def _check_storage() -> None:
    try:
        default_storage.exists("models")
    except Exception as error:  # each storage has its own errors
        raise AmrError(f"AMRWEB_STORAGE cannot be used: {error}") from None
