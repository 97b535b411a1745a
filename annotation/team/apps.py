from django.apps import AppConfig
from django.conf import settings
from django.db.models.signals import post_save


class TeamConfig(AppConfig):
    name = "annotation.team"

    def ready(self) -> None:
        from annotation.team.membership import follow_account

        post_save.connect(follow_account, sender=settings.AUTH_USER_MODEL)
