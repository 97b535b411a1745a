from django.apps import AppConfig
from django.db.models.signals import pre_delete


class TrainingConfig(AppConfig):
    name = "amrweb.training"

    def ready(self) -> None:
        from amrweb.training.serving import outlive_corpus

        pre_delete.connect(outlive_corpus, sender="annotation.Corpus")
