"""Who may see a job, and who may cancel it."""

from django.db.models import Q

from amrweb.accounts.models import User
from amrweb.jobs.models import Job, JobQuerySet
from annotation.models import Corpus, Role


def visible_jobs(user: User) -> JobQuerySet:
    """A corpus's jobs belong to its present members, and any other job to its owner."""
    if user.is_administrator:
        return Job.objects.all()
    return Job.objects.filter(Q(corpus__in=Corpus.objects.open_to(user)) | Q(corpus=None, owner=user))


def may_cancel(user: User, job: Job) -> bool:
    if job.corpus_id is None:
        return user.is_administrator or job.owner_id == user.pk
    return Corpus.objects.open_to(user, Role.MANAGER).filter(pk=job.corpus_id).exists()
