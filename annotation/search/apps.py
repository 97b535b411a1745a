from django.apps import AppConfig
from django.db.models.signals import post_save


class SearchConfig(AppConfig):
    name = "annotation.search"

    def ready(self) -> None:
        from annotation.search.indexing import follow_annotation

        post_save.connect(follow_annotation, sender="annotation.Annotation")
