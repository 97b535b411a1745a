from django.urls import path

from annotation.search import api, rename_api, views

urlpatterns = [
    path("search/", views.search_page, name="search"),
    path("api/search/", api.SearchView.as_view()),
    path("api/search/terms/", api.TermsView.as_view()),
    path("api/search/index/", api.IndexView.as_view()),
    path("api/search/renames/", rename_api.RenameListView.as_view()),
    path("api/search/renames/preview/", rename_api.PreviewView.as_view()),
    path("api/search/renames/<int:pk>/", rename_api.RenameView.as_view()),
    path("api/search/renames/<int:pk>/undo/", rename_api.UndoView.as_view()),
]
