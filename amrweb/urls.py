"""Every route. Each app lists its own pages and its own part of the API."""

from django.contrib import admin
from django.urls import include, path, re_path
from drf_spectacular.views import SpectacularAPIView

from amrweb.api.errors import unknown_route

admin.site.site_header = admin.site.site_title = "amrweb administration"

urlpatterns = [
    path("", include("amrweb.accounts.urls")),
    path("", include("amrweb.analysis.urls")),
    path("", include("amrweb.jobs.urls")),
    path("", include("amrweb.playground.urls")),
    path("", include("amrweb.suggestions.urls")),
    path("", include("amrweb.training.urls")),
    path("", include("annotation.urls")),
    path("", include("annotation.documents.urls")),
    path("", include("annotation.links.urls")),
    path("", include("annotation.team.urls")),
    path("", include("annotation.schemes.urls")),
    path("", include("annotation.search.urls")),
    path("", include("annotation.workbench.urls")),
    path("admin/", admin.site.urls),
    path("api/schema/", SpectacularAPIView.as_view(), name="schema"),
    re_path(r"^api/", unknown_route),
]
