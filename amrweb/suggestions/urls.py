from django.urls import path

from amrweb.suggestions.api import consistency, lessons, propagations
from annotation.views import corpus_page

urlpatterns = [
    path("corpora/<int:pk>/consistency/", corpus_page, {"template": "corpus_consistency.html"}, name="consistency"),
    path("api/sentences/<int:pk>/suggestion/", lessons.SuggestionView.as_view()),
    path("api/revisions/<int:pk>/same-mistake/", propagations.SameMistakeView.as_view()),
    path("api/corpora/<int:pk>/propagations/", propagations.PropagationListView.as_view()),
    path("api/propagations/<int:pk>/undo/", propagations.UndoView.as_view()),
    path("api/corpora/<int:pk>/consistency/", consistency.ConsistencyView.as_view()),
    path("api/corpora/<int:pk>/consistency/suspects/", consistency.SuspectListView.as_view()),
    path("api/corpora/<int:pk>/consistency/suspects/<int:suspect>/", consistency.SuspectView.as_view()),
]
