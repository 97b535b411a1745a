from django.contrib import admin, messages
from django.db.models import QuerySet
from django.http import HttpRequest
from django.urls import reverse
from django.utils.html import format_html

from amrcore.errors import AmrError
from amrweb.accounts.requests import user_of
from amrweb.admin import ReadOnlyAdmin
from amrweb.api.errors import Conflict
from amrweb.training import activation
from amrweb.training.models import TrainingRun
from amrweb.training.starting import start_run
from amrweb.versions.models import ModelVersion
from annotation.admin import CorpusAdmin
from annotation.models import Corpus


class _KeptAdmin(ReadOnlyAdmin):
    """Suggestions name their model version and versions their run, so neither is deleted."""

    def has_delete_permission(self, request: HttpRequest, obj: object = None) -> bool:
        return False


@admin.register(TrainingRun)
class TrainingRunAdmin(_KeptAdmin):
    list_display = ["__str__", "created_at", "sentences", "job__state", "job__progress", "job__stage", "job__error"]
    exclude = ["revisions", "curves"]


@admin.register(ModelVersion)
class ModelVersionAdmin(_KeptAdmin):
    list_display = ["__str__", "task", "is_active", "shared", "deleted", "parent", "run", "created_at"]
    list_filter = ["task"]
    exclude = ["seen"]
    actions = ["activate"]

    @admin.display(boolean=True, description="active")
    def is_active(self, version: ModelVersion) -> bool:
        return version.active

    @admin.action(description="Activate the selected versions")
    def activate(self, request: HttpRequest, versions: QuerySet[ModelVersion]) -> None:
        if len({(version.task, version.engine) for version in versions}) < len(versions):
            self.message_user(request, "Select one version for each engine.", messages.ERROR)
            return
        try:
            activation.activate_together(versions, None)
        except AmrError as error:
            self.message_user(request, f"Nothing was activated. {error}", messages.ERROR)
            return
        names = ", ".join(map(str, versions))
        self.message_user(request, f"Now active: {names}. The Retrain page shows which corpora each one serves.")


@admin.action(description="Retrain on the corrected sentences of the selected corpora")
def retrain(corpus_admin: admin.ModelAdmin, request: HttpRequest, corpora: QuerySet[Corpus]) -> None:
    try:
        run = start_run(user_of(request), corpora)
    except Conflict as error:
        corpus_admin.message_user(request, f"{error}.", messages.ERROR)
        return
    started = 'Retraining has started (sentences: {}). Follow it and activate it on <a href="{}">its page</a>.'
    corpus_admin.message_user(request, format_html(started, run.sentences, reverse("training")))


admin.site.unregister(Corpus)


@admin.register(Corpus)
class RetrainingCorpusAdmin(CorpusAdmin):
    actions = [retrain]
