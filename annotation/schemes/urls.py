from django.urls import path

from annotation.schemes.api import guidelines, proposals, schemes
from annotation.views import corpus_page

urlpatterns = [
    path("corpora/<int:pk>/scheme/", corpus_page, {"template": "corpus_scheme.html"}, name="scheme"),
    path("corpora/<int:pk>/guidelines/", corpus_page, {"template": "corpus_guidelines.html"}, name="guidelines"),
    path("api/corpora/<int:pk>/scheme/", schemes.SchemeView.as_view()),
    path("api/corpora/<int:pk>/scheme/file/", schemes.SchemeFileView.as_view()),
    path("api/corpora/<int:pk>/scheme/uploads/", schemes.SchemeUploadView.as_view()),
    path("api/corpora/<int:pk>/scheme/revisions/", schemes.SchemeRevisionListView.as_view()),
    path("api/corpora/<int:pk>/scheme/derivations/", schemes.DerivationView.as_view()),
    path("api/corpora/<int:pk>/proposals/", proposals.ProposalListView.as_view()),
    path("api/proposals/<int:pk>/", proposals.ProposalView.as_view()),
    path("api/corpora/<int:pk>/guidelines/", guidelines.GuidelinesView.as_view()),
    path("api/corpora/<int:pk>/guidelines/revisions/", guidelines.GuidelinesRevisionListView.as_view()),
]
