from typing import Any

from django.contrib import admin
from django.core.exceptions import ValidationError
from django.forms import BaseInlineFormSet
from django.http import HttpRequest

from amrweb.accounts.requests import user_of
from annotation.models import Corpus, Membership, Role
from annotation.team.membership import changing_roles, managers, only_manager


class MembershipFormSet(BaseInlineFormSet):
    def clean(self) -> None:
        super().clean()
        manager = managers(self.instance).first() if self.instance.pk else None
        if any(self.errors) or manager is None:
            return
        rows = [form.cleaned_data for form in self.forms if form.cleaned_data and not form.cleaned_data["DELETE"]]
        unlisted = managers(self.instance).exclude(pk__in=[form.instance.pk for form in self.initial_forms])
        if not any(row["role"] == Role.MANAGER and row["user"].is_active for row in rows) and not unlisted.exists():
            raise ValidationError(f"{only_manager(manager.user.username)}.")


class MembershipInline(admin.TabularInline):
    model = Membership
    formset = MembershipFormSet
    extra = 1


@admin.register(Corpus)
class CorpusAdmin(admin.ModelAdmin):
    list_display = ["name", "created_at"]
    search_fields = ["name"]
    exclude = ["language", "scheme"]  # the Scheme page checks these, and has the warnings found anew
    inlines = [MembershipInline]

    def save_related(self, request: HttpRequest, form: Any, formsets: Any, change: bool) -> None:
        with changing_roles(form.instance, user_of(request)):
            super().save_related(request, form, formsets, change)
