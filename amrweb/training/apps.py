from django.apps import AppConfig
from django.db.models.signals import pre_delete


class TrainingConfig(AppConfig):
    name = "amrweb.training"

    def ready(self) -> None:
        from amrweb.jobs.heartbeat import sweeping
        from amrweb.training.activation import outlive_corpus
        from amrweb.training.deletion import discard_deleted_files
        from amrweb.training.scheduling import retrain_if_due
        from annotation.hooks import corrected

        pre_delete.connect(outlive_corpus, sender="annotation.Corpus")
        corrected.connect(retrain_if_due)
        sweeping.connect(retrain_if_due)
        sweeping.connect(discard_deleted_files)
