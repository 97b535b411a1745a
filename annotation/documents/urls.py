from django.urls import path

from annotation.documents.api import documents, sentences
from annotation.documents.views import document_page
from annotation.views import corpus_page

urlpatterns = [
    path("corpora/<int:pk>/documents/", corpus_page, {"template": "corpus_documents.html"}, name="documents"),
    path("documents/<int:pk>/", document_page, name="document"),
    path("api/corpora/<int:pk>/documents/", documents.DocumentListView.as_view()),
    path("api/documents/<int:pk>/", documents.DocumentView.as_view()),
    path("api/documents/<int:pk>/sentences/", documents.DocumentSentencesView.as_view()),
    path("api/sentences/<int:pk>/context/", sentences.ContextView.as_view()),
    path("api/sentences/<int:pk>/text/", sentences.TextView.as_view()),
    path("api/sentences/<int:pk>/split/", sentences.SplitView.as_view()),
    path("api/sentences/<int:pk>/join/", sentences.JoinView.as_view()),
    path("api/revisions/<int:pk>/fitted/", sentences.FittedView.as_view()),
]
