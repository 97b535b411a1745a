from django.urls import path

from amrweb.jobs import api

urlpatterns = [
    path("api/health/", api.HealthView.as_view()),
    path("api/jobs/", api.JobListView.as_view()),
    path("api/jobs/<uuid:pk>/", api.JobView.as_view()),
    path("api/jobs/<uuid:pk>/cancel/", api.CancelView.as_view()),
]
