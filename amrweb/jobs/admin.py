from django.contrib import admin
from django.http import HttpRequest

from amrweb.accounts.requests import user_of
from amrweb.admin import ReadOnlyAdmin
from amrweb.jobs.access import visible_jobs
from amrweb.jobs.models import Job, JobQuerySet, JobState


@admin.register(Job)
class JobAdmin(ReadOnlyAdmin):
    list_display = ["created_at", "kind", "state", "progress", "owner", "corpus", "error"]
    list_filter = ["kind", "state"]
    exclude = ["upload"]
    actions = ["cancel"]

    def get_queryset(self, request: HttpRequest) -> JobQuerySet:
        """An administrator who annotates blind must not read a colleague's graph in a job's arguments."""
        return visible_jobs(user_of(request)).defer("arguments", "result")

    @admin.action(description="Cancel the selected jobs")
    def cancel(self, request: HttpRequest, jobs: JobQuerySet) -> None:
        self.message_user(request, f"Cancelled: {jobs.end(JobState.CANCELLED)}.")
