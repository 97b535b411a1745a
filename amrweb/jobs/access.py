"""Who may see a job, and who may cancel it."""

from django.db.models import Q

from amrweb.accounts.corpus_access import annotates_blind, corpora_managed_by, corpora_open_to
from amrweb.accounts.models import User
from amrweb.jobs.kinds import KINDS
from amrweb.jobs.models import Job, JobQuerySet


def visible_jobs(user: User) -> JobQuerySet:
    """A job is its owner's, but some kinds are the whole corpus's. Whoever leaves a corpus loses its jobs.

    Administrators see all, except while they annotate blind: a colleague's job may hold that colleague's graph.
    """
    if user.is_administrator:
        if annotates_blind(user):
            return Job.objects.filter(Q(owner=user) | Q(kind__in=[*_shared_kinds(), "train"]))
        return Job.objects.filter(parent=None)
    in_reach = Q(corpus__in=corpora_open_to(user))
    return Job.objects.filter((in_reach & Q(kind__in=_shared_kinds())) | (Q(owner=user) & (in_reach | Q(corpus=None))))


def may_cancel(user: User, job: Job) -> bool:
    """For a job that the user can see."""
    if job.corpus_id is None or job.kind not in _shared_kinds():
        return True
    return corpora_managed_by(user).filter(pk=job.corpus_id).exists()


def _shared_kinds() -> list[str]:
    return [name for name, kind in KINDS.items() if kind.shared]
