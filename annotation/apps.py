from django.apps import AppConfig


class AnnotationConfig(AppConfig):
    name = "annotation"

    def ready(self) -> None:
        from amrweb.accounts import corpus_access
        from amrweb.versions.helpers import examples_in
        from annotation.access import blind_sentences, members_of
        from annotation.models import Corpus, Role
        from annotation.prompt_examples import CorpusExamples

        corpus_access.corpora_open_to.register(Corpus.objects.open_to)
        corpus_access.corpora_managed_by.register(lambda user: Corpus.objects.open_to(user, Role.MANAGER))
        corpus_access.annotates_blind.register(lambda user: blind_sentences(user).exists())
        corpus_access.members_of.register(members_of)
        examples_in.register(CorpusExamples)
