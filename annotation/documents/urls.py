from django.urls import path

from annotation.documents.api import documents, sentences

urlpatterns = [
    path("api/corpora/<int:pk>/documents/", documents.DocumentListView.as_view()),
    path("api/documents/<int:pk>/", documents.DocumentView.as_view()),
    path("api/documents/<int:pk>/sentences/", documents.DocumentSentencesView.as_view()),
    path("api/sentences/<int:pk>/context/", sentences.ContextView.as_view()),
    path("api/sentences/<int:pk>/text/", sentences.TextView.as_view()),
    path("api/sentences/<int:pk>/split/", sentences.SplitView.as_view()),
    path("api/sentences/<int:pk>/join/", sentences.JoinView.as_view()),
    path("api/revisions/<int:pk>/fitted/", sentences.FittedView.as_view()),
]
