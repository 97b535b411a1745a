"""The process of an isolated job. Its arguments are the job's id and the attempt that its worker has claimed."""

import sys

import django

from amrweb.children import exit_with_parent, lower_priority


def _main(job_id: str, attempt: str) -> None:
    exit_with_parent()
    lower_priority()
    django.setup()
    from amrweb.jobs.models import Job
    from amrweb.jobs.running import Claim, perform

    if job := Job.objects.filter(pk=job_id, attempt=int(attempt)).first():
        perform(Claim(job))


if __name__ == "__main__":
    _main(*sys.argv[1:])
