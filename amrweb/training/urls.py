from django.urls import path

from amrweb.pages import page
from amrweb.training import api

urlpatterns = [
    path("training/", page, {"template": "training.html"}, name="training"),
    path("api/training/", api.StatusView.as_view()),
    path("api/training/runs/", api.RunListView.as_view()),
    path("api/training/runs/<int:pk>/", api.RunView.as_view()),
    path("api/training/runs/<int:pk>/activate/", api.ActivateRunView.as_view()),
    path("api/versions/", api.VersionListView.as_view()),
    path("api/versions/<int:pk>/activate/", api.ActivateVersionView.as_view()),
]
