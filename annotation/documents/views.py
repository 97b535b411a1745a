"""The reading view."""

from django.http import HttpRequest, HttpResponse

from amrweb.accounts.requests import user_of
from amrweb.pages import page
from annotation.documents.pages import get_document


def document_page(request: HttpRequest, pk: int) -> HttpResponse:
    document = get_document(user_of(request), pk)
    role = document.corpus.role_of(user_of(request))
    return page(request, "document.html", document=document, corpus=document.corpus, role=role)
