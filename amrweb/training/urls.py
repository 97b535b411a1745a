from django.urls import path

from amrweb.pages import page
from amrweb.training.api import forecasts, reports, runs, versions

urlpatterns = [
    path("training/", page, {"template": "training.html"}, name="training"),
    path("api/training/", runs.StatusView.as_view()),
    path("api/training/runs/", runs.RunListView.as_view()),
    path("api/training/runs/<int:pk>/", runs.RunView.as_view()),
    path("api/training/runs/<int:pk>/activate/", runs.ActivateRunView.as_view()),
    path("api/training/schedule/", runs.ScheduleView.as_view()),
    path("api/training/reports/", reports.ComparisonListView.as_view()),
    path("api/training/reports/<int:pk>/", reports.ReportView.as_view()),
    path("api/training/reports/<int:pk>/sentences/", reports.RowListView.as_view()),
    path("api/training/reports/<int:pk>/sentences/<int:row>/", reports.RowView.as_view()),
    path("api/training/reports/<int:pk>/suggestions/", forecasts.ForecastView.as_view()),
    path("api/training/reports/<int:pk>/suggestions/<int:row>/", forecasts.ForecastRowView.as_view()),
    path("api/training/refresh/", versions.RefreshView.as_view()),
    path("api/versions/", versions.VersionListView.as_view()),
    path("api/versions/usage/", versions.UsageView.as_view()),
    path("api/versions/<int:pk>/", versions.VersionView.as_view()),
    path("api/versions/uploads/", versions.UploadView.as_view()),
    path("api/versions/<int:pk>/activate/", versions.ActivateVersionView.as_view()),
    path("api/versions/<int:pk>/roll-back/", versions.RollBackView.as_view()),
    path("api/versions/<int:pk>/share/", versions.ShareView.as_view()),
    path("api/versions/<int:pk>/download/", versions.DownloadView.as_view()),
]
