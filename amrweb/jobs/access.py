"""Who may see a job, and who may cancel it."""

from django.db.models import Q

from amrweb.accounts.models import User
from amrweb.jobs.models import Job, JobQuerySet
from annotation.access import blind_sentences
from annotation.models import Corpus, Role

# Their results hold nobody's graphs. Any other result may, and so could show work that is still blind.
_SHARED_KINDS = ("import", "undo-import", "suggest", "agreement")


def visible_jobs(user: User) -> JobQuerySet:
    """A job is its owner's, but some kinds are the whole corpus's. Whoever leaves a corpus loses its jobs.

    Administrators see all, except while they annotate blind: a colleague's job may hold that colleague's graph.
    """
    if user.is_administrator:
        if blind_sentences(user).exists():
            return Job.objects.filter(Q(owner=user) | Q(kind__in=[*_SHARED_KINDS, "train"]))
        return Job.objects.filter(parent=None)
    in_reach = Q(corpus__in=Corpus.objects.open_to(user))
    return Job.objects.filter((in_reach & Q(kind__in=_SHARED_KINDS)) | (Q(owner=user) & (in_reach | Q(corpus=None))))


def may_cancel(user: User, job: Job) -> bool:
    """For a job that the user can see."""
    if job.corpus_id is None or job.kind not in _SHARED_KINDS:
        return True
    return Corpus.objects.open_to(user, Role.MANAGER).filter(pk=job.corpus_id).exists()
