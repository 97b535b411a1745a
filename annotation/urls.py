from django.urls import path

from amrweb.pages import page
from annotation import views
from annotation.api import corpora, exchange, imports, members, sentences

urlpatterns = [
    path("corpora/", page, {"template": "corpora.html"}, name="corpora"),
    path("corpora/<int:pk>/", views.corpus_page, {"template": "corpus.html"}, name="corpus"),
    path("sentences/<int:pk>/", views.sentence_page, {"template": "editor.html"}, name="editor"),
    path("api/corpora/", corpora.CorpusListView.as_view()),
    path("api/corpora/<int:pk>/", corpora.CorpusView.as_view()),
    path("api/corpora/<int:pk>/suggestions/", corpora.SuggestionsView.as_view()),
    path("api/corpora/<int:pk>/members/", members.MemberListView.as_view()),
    path("api/corpora/<int:pk>/members/<int:member>/", members.MemberView.as_view()),
    path("api/corpora/<int:pk>/imports/", imports.CorpusImportsView.as_view()),
    path("api/imports/", imports.NewCorpusImportView.as_view()),
    path("api/imports/<int:pk>/", imports.ImportView.as_view()),
    path("api/imports/<int:pk>/confirm/", imports.ConfirmView.as_view()),
    path("api/imports/<int:pk>/undo/", imports.UndoView.as_view()),
    path("api/corpora/<int:pk>/archive/", exchange.ArchiveView.as_view()),
    path("api/corpora/<int:pk>/export/", exchange.ExportView.as_view()),
    path("api/corpora/<int:pk>/export/losses/", exchange.LossesView.as_view()),
    path("api/formats/", exchange.FormatListView.as_view()),
    path("api/corpora/<int:pk>/sentences/", sentences.SentenceListView.as_view()),
    path("api/sentences/<int:pk>/", sentences.SentenceView.as_view()),
    path("api/sentences/<int:pk>/revisions/", sentences.RevisionListView.as_view()),
    path("api/revisions/<int:pk>/", sentences.RevisionView.as_view()),
]
