"""The pages of a corpus and of a sentence."""

from django.http import HttpRequest, HttpResponse

from amrweb.accounts.requests import user_of
from amrweb.pages import page
from annotation.access import get_corpus, get_sentence


def corpus_page(request: HttpRequest, pk: int, template: str) -> HttpResponse:
    corpus = get_corpus(user_of(request), pk)
    return page(request, template, corpus=corpus, role=corpus.role_of(user_of(request)))


def sentence_page(request: HttpRequest, pk: int, template: str) -> HttpResponse:
    sentence = get_sentence(user_of(request), pk)
    role = sentence.corpus.role_of(user_of(request))
    return page(request, template, sentence=sentence, corpus=sentence.corpus, role=role)
