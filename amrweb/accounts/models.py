"""Users and their API tokens."""

from __future__ import annotations

import hashlib
import secrets
from typing import Any

from django.contrib.auth.models import AbstractUser
from django.db import models


class User(AbstractUser):
    """A person who can log in."""

    def save(self, *args: Any, **kwargs: Any) -> None:
        # Django's admin shows every corpus and job, so it is for administrators alone.
        self.is_staff = self.is_superuser
        super().save(*args, **kwargs)

    @property
    def is_administrator(self) -> bool:
        """Administrators manage every corpus, retrain, and activate models."""
        return self.is_superuser


class ApiToken(models.Model):
    """Lets a script act as its user. Only a digest is stored, so a copy of the database gives no access."""

    user = models.ForeignKey(User, models.CASCADE, related_name="api_tokens")
    name = models.CharField(max_length=100)
    digest = models.CharField(max_length=64, unique=True, editable=False)
    created_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        ordering = ["id"]
        verbose_name = "API token"

    def __str__(self) -> str:
        return self.name

    @classmethod
    def issue(cls, user: User, name: str) -> tuple[ApiToken, str]:
        """Make a token, and give it with its key."""
        key = secrets.token_urlsafe(32)
        return cls.objects.create(user=user, name=name, digest=digest_of(key)), key

    @classmethod
    def find(cls, key: str) -> ApiToken | None:
        """The token with this key, if its user may still log in."""
        return cls.objects.select_related("user").filter(digest=digest_of(key), user__is_active=True).first()


class LoginCount(models.Model):
    """Recent wrong passwords for a name, an address, or both."""

    key = models.CharField(max_length=64, primary_key=True)
    failures = models.PositiveIntegerField(default=0)
    until = models.DateTimeField(db_index=True)

    def __str__(self) -> str:
        return self.key


def digest_of(key: str) -> str:
    """What is stored in place of a random key."""
    return hashlib.sha256(key.encode()).hexdigest()
