from django.apps import AppConfig


class SuggestionsConfig(AppConfig):
    name = "amrweb.suggestions"

    def ready(self) -> None:
        from amrweb.suggestions.parsing import parse_sentences
        from annotation import hooks

        hooks.parse_sentences.register(parse_sentences)
