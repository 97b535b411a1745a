from django.urls import path

from annotation.links import agreement, api

urlpatterns = [
    path("api/documents/<int:pk>/links/", api.LinksView.as_view()),
    path("api/documents/<int:pk>/links/revisions/", api.LinkRevisionListView.as_view()),
    path("api/documents/<int:pk>/links/assignments/", api.LinkAssignmentsView.as_view()),
    path("api/documents/<int:pk>/links/suggestions/", api.LinkSuggestionsView.as_view()),
    path("api/corpora/<int:pk>/links/suggestions/", api.CorpusLinkSuggestionsView.as_view()),
    path("api/corpora/<int:pk>/agreement/documents/", agreement.DocumentAgreementView.as_view()),
    path("api/link-revisions/<int:pk>/", api.LinkRevisionView.as_view()),
    path("api/link-revisions/<int:pk>/comparison/<int:other>/", api.LinkComparisonView.as_view()),
]
