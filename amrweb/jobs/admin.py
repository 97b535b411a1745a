from django.contrib import admin
from django.http import HttpRequest

from amrweb.admin import ReadOnlyAdmin
from amrweb.jobs.models import Job, JobQuerySet, JobState


@admin.register(Job)
class JobAdmin(ReadOnlyAdmin):
    list_display = ["created_at", "kind", "state", "progress", "owner", "corpus", "error"]
    list_filter = ["kind", "state"]
    exclude = ["upload"]
    actions = ["cancel"]

    @admin.action(description="Cancel the selected jobs")
    def cancel(self, request: HttpRequest, jobs: JobQuerySet) -> None:
        self.message_user(request, f"Cancelled: {jobs.end(JobState.CANCELLED)}.")
