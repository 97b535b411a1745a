from django.urls import path

from annotation.team import views
from annotation.team.api import agreement, assignments, comments, comparisons, invitations, progress
from annotation.views import corpus_page, sentence_page

urlpatterns = [
    path("join/<str:key>/", views.join, name="join"),
    path("corpora/<int:pk>/team/", corpus_page, {"template": "corpus_team.html"}, name="team"),
    path("corpora/<int:pk>/agreement/", corpus_page, {"template": "corpus_agreement.html"}, name="agreement"),
    path("corpora/<int:pk>/comments/", corpus_page, {"template": "corpus_comments.html"}, name="comments"),
    path("sentences/<int:pk>/adjudicate/", sentence_page, {"template": "adjudication.html"}, name="adjudication"),
    path("api/join/", invitations.JoinView.as_view()),
    path("api/corpora/<int:pk>/invitations/", invitations.InvitationListView.as_view()),
    path("api/corpora/<int:pk>/invitations/<int:invitation>/", invitations.InvitationView.as_view()),
    path("api/corpora/<int:pk>/assignments/", assignments.AssignmentListView.as_view()),
    path("api/sentences/<int:pk>/assignments/", assignments.SentenceAssignmentsView.as_view()),
    path("api/corpora/<int:pk>/next/", assignments.NextView.as_view()),
    path("api/corpora/<int:pk>/progress/", progress.ProgressView.as_view()),
    path("api/corpora/<int:pk>/agreement/", agreement.AgreementView.as_view()),
    path("api/corpora/<int:pk>/agreement/sentences/", agreement.DisagreementListView.as_view()),
    path("api/corpora/<int:pk>/agreement/left-out/", agreement.OmissionListView.as_view()),
    path("api/corpora/<int:pk>/comments/", comments.CorpusCommentsView.as_view()),
    path("api/sentences/<int:pk>/comments/", comments.SentenceCommentsView.as_view()),
    path("api/comments/<int:pk>/", comments.CommentView.as_view()),
    path("api/sentences/<int:pk>/annotations/", comparisons.AnnotationListView.as_view()),
    path("api/revisions/<int:pk>/comparison/<int:other>/", comparisons.ComparisonView.as_view()),
]
