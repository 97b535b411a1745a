"""The pages of a corpus and of a sentence."""

from django.http import HttpRequest, HttpResponse

from amrweb.api.requests import user_of
from amrweb.pages import page
from annotation.access import get_corpus, get_sentence


def corpus_page(request: HttpRequest, pk: int) -> HttpResponse:
    corpus = get_corpus(user_of(request), pk)
    return page(request, "corpus.html", corpus=corpus, role=corpus.role_of(user_of(request)))


def editor_page(request: HttpRequest, pk: int) -> HttpResponse:
    sentence = get_sentence(user_of(request), pk)
    role = sentence.corpus.role_of(user_of(request))
    return page(request, "editor.html", sentence=sentence, corpus=sentence.corpus, role=role)
