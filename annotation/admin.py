from typing import Any

from django.contrib import admin, messages
from django.db.models import QuerySet
from django.http import HttpRequest
from django.urls import reverse
from django.utils.html import format_html

from amrweb.api.errors import Conflict
from amrweb.api.requests import user_of
from amrweb.training.starting import start_run
from annotation.models import Corpus, Membership
from annotation.team.assigning import withdraw_from_leavers


class MembershipInline(admin.TabularInline):
    model = Membership
    extra = 1


@admin.register(Corpus)
class CorpusAdmin(admin.ModelAdmin):
    list_display = ["name", "created_at"]
    search_fields = ["name"]
    inlines = [MembershipInline]
    actions = ["retrain"]

    def save_related(self, request: HttpRequest, form: Any, formsets: Any, change: bool) -> None:
        super().save_related(request, form, formsets, change)
        withdraw_from_leavers(form.instance)

    @admin.action(description="Retrain on the corrected sentences of the selected corpora")
    def retrain(self, request: HttpRequest, corpora: QuerySet[Corpus]) -> None:
        try:
            run = start_run(user_of(request), corpora)
        except Conflict as error:
            self.message_user(request, f"{error}.", messages.ERROR)
            return
        started = 'Retraining has started (sentences: {}). Follow it and activate it on <a href="{}">its page</a>.'
        self.message_user(request, format_html(started, run.sentences, reverse("training")))
