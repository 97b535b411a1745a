from django.urls import path

from annotation.workbench import datasets, help_api, lookup_api

urlpatterns = [
    path("api/concepts/", lookup_api.ConceptListView.as_view()),
    path("api/roles/", lookup_api.RoleListView.as_view()),
    path("api/frames/", lookup_api.FrameListView.as_view()),
    path("api/alternatives/", help_api.AlternativesView.as_view()),
    path("api/redo-edges/", help_api.RedoEdgesView.as_view()),
    path("api/datasets/", datasets.DatasetListView.as_view()),
    path("api/datasets/<str:name>/download/", datasets.DownloadView.as_view()),
]
