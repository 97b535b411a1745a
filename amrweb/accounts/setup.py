"""The link that creates the first administrator. It works only while there is none."""

from django.urls import reverse
from django.utils.crypto import salted_hmac

from amrweb.accounts.models import User


def needs_setup() -> bool:
    return not User.objects.filter(is_superuser=True).exists()


def setup_token() -> str:
    """Only those who can read the server's output or its secret key can know this."""
    return salted_hmac("amrweb.accounts.setup", "first administrator", algorithm="sha256").hexdigest()[:32]


def setup_path() -> str:
    return reverse("setup", args=[setup_token()])
