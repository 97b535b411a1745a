from django.urls import path

from amrweb.analysis.api import evaluations, reports
from amrweb.analysis.views import evaluation_page
from amrweb.pages import page

urlpatterns = [
    path("analysis/", page, {"template": "analysis.html"}, name="analysis"),
    path("analysis/<int:pk>/", evaluation_page, {"template": "analysis_report.html"}, name="evaluation"),
    path("analysis/<int:pk>/sentences/", evaluation_page, {"template": "analysis_sentences.html"}, name="outcomes"),
    path("api/corpora/<int:pk>/gold/", evaluations.GoldView.as_view()),
    path("api/evaluations/", evaluations.EvaluationListView.as_view()),
    path("api/evaluations/versions/", evaluations.EvaluableView.as_view()),
    path("api/evaluations/<int:pk>/", evaluations.EvaluationView.as_view()),
    path("api/evaluations/<int:pk>/report/", reports.AnalysisView.as_view()),
    path("api/evaluations/<int:pk>/export/", reports.AnalysisExportView.as_view()),
    path("api/evaluations/<int:pk>/sentences/", reports.OutcomeListView.as_view()),
    path("api/evaluations/<int:pk>/sentences/<int:sentence>/", reports.OutcomeView.as_view()),
]
