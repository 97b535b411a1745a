"""The form that makes an account."""

from django.contrib.auth.forms import UserCreationForm

from amrweb.accounts.models import User


class NewAccountForm(UserCreationForm):
    class Meta:
        model = User
        fields = ["username"]
