from django.urls import path

from amrweb.pages import page
from amrweb.playground import api
from amrweb.playground.preview import CommandListView, PreviewView

urlpatterns = [
    path("", page, {"template": "parse.html"}, name="parse"),
    path("compare/", page, {"template": "compare.html"}, name="compare"),
    path("generate/", page, {"template": "generate.html"}, name="generate"),
    path("api/engines/", api.EngineListView.as_view()),
    path("api/parse/", api.ParseView.as_view()),
    path("api/trace/", api.TraceView.as_view()),
    path("api/compare/", api.CompareView.as_view()),
    path("api/generate/", api.GenerateView.as_view()),
    path("api/preview/", PreviewView.as_view()),
    path("api/commands/", CommandListView.as_view()),
]
