"""One server, or one restore, uses a home at a time."""

from contextlib import AbstractContextManager

from django.conf import settings
from filelock import FileLock, Timeout

from amrcore.errors import AmrError


def lock_home() -> AbstractContextManager[object]:
    try:
        return FileLock(settings.AMRWEB_HOME / "server.lock").acquire(blocking=False)
    except Timeout:
        message = (
            f"Another amrweb server is using {settings.AMRWEB_HOME}: stop it, or set AMRWEB_HOME to another folder"
        )
        raise AmrError(message) from None
    except OSError as error:
        raise AmrError(f"The data folder cannot be used ({error}): set AMRWEB_HOME to one that you may write") from None
    except ValueError as error:  # the settings are first read here
        raise AmrError(f"DATABASE_URL or another setting is wrong: {error}") from None
