from django.apps import AppConfig
from django.db.models.signals import post_save


class SearchConfig(AppConfig):
    name = "annotation.search"

    def ready(self) -> None:
        from annotation.hooks import now_standing
        from annotation.search.indexing import follow_annotation, index_revisions

        post_save.connect(follow_annotation, sender="annotation.Annotation")
        now_standing.connect(index_revisions)
