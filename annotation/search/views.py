"""The search page."""

from django.http import Http404, HttpRequest, HttpResponse

from amrweb.accounts.requests import user_of
from amrweb.pages import page
from annotation.access import get_corpus
from annotation.models import Corpus, Role
from annotation.search.serializers import ScopeSerializer


def search_page(request: HttpRequest) -> HttpResponse:
    user, scope = user_of(request), ScopeSerializer(data=request.GET)
    if not scope.is_valid():
        raise Http404
    chosen = scope.validated_data.get("corpus")
    corpus = get_corpus(user, chosen) if chosen else None
    changeable = Corpus.objects.open_to(user, Role.ANNOTATOR)
    return page(
        request,
        "search.html",
        corpus=corpus,
        role=corpus and corpus.role_of(user),
        corpora=Corpus.objects.open_to(user),
        may_rename=(changeable.filter(pk=chosen) if chosen else changeable).exists(),
    )
