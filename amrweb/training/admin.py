from django.contrib import admin, messages
from django.db.models import QuerySet
from django.http import HttpRequest

from amrcore.errors import AmrError
from amrweb.admin import ReadOnlyAdmin
from amrweb.training import serving
from amrweb.training.models import ModelVersion, TrainingRun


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
            serving.activate_together(versions, None)
        except AmrError as error:
            self.message_user(request, f"Nothing was activated. {error}", messages.ERROR)
            return
        names = ", ".join(map(str, versions))
        self.message_user(request, f"Now active: {names}. The Retrain page shows which corpora each one serves.")
