"""Limits on wrong passwords. The counts are rows, so that every web process shares them."""

import math
from datetime import timedelta

from django.db import transaction
from django.db.models import F
from django.utils import timezone
from django.utils.crypto import salted_hmac

from amrweb.accounts.models import LoginCount
from amrweb.api.errors import Throttled

_WINDOW = timedelta(minutes=5)
_MOST_FOR_A_NAME_AT_AN_ADDRESS = 10
# Wider, so that one guesser cannot shut out the name's owner, nor one typist a classroom.
_MOST_FOR_A_NAME = 100
_MOST_FOR_AN_ADDRESS = 300


class LoginAttempt:
    """Counted as wrong before the password is checked, so that guesses sent all at once cannot pass the limit."""

    def __init__(self, username: str, address: str) -> None:
        self._limits = {
            _key(f"both {address} {username}"): _MOST_FOR_A_NAME_AT_AN_ADDRESS,
            _key(f"name {username}"): _MOST_FOR_A_NAME,
            _key(f"address {address}"): _MOST_FOR_AN_ADDRESS,
        }

    def count(self) -> None:
        """Count the attempt, or raise `Throttled` and count nothing."""
        now = timezone.now()
        LoginCount.objects.filter(until__lte=now).delete()
        with transaction.atomic():
            for key, most in self._limits.items():
                row, _ = LoginCount.objects.select_for_update().get_or_create(
                    key=key, defaults={"until": now + _WINDOW}
                )
                if row.failures >= most:
                    seconds = math.ceil((row.until - now).total_seconds())
                    minutes = math.ceil(seconds / 60)
                    wait = "a minute" if minutes <= 1 else f"{minutes} minutes"
                    raise Throttled(f"Too many wrong passwords. Try again in {wait}.", seconds)
                LoginCount.objects.filter(key=key).update(failures=F("failures") + 1)

    def succeed(self) -> None:
        """Forgive this person's slips. Others' guesses at the name, or from the address, still count."""
        own, *shared = self._limits
        LoginCount.objects.filter(key=own).delete()
        for key in shared:
            LoginCount.objects.filter(key=key, failures__gt=0).update(failures=F("failures") - 1)


def _key(text: str) -> str:
    """People type passwords into the name field, so a name is never stored."""
    return salted_hmac("amrweb.accounts.throttling", text, algorithm="sha256").hexdigest()
