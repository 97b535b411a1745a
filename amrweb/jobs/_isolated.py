"""The process of an isolated job. Its arguments are the job's id and the attempt that its worker has claimed."""

import logging
import sys

import django

from amrweb.children import exit_with_parent, lower_priority


def _main(job_id: str, attempt: str) -> None:
    exit_with_parent()
    lower_priority()
    django.setup()
    from amrweb.jobs.models import Job
    from amrweb.jobs.running import TRY_AGAIN, Claim, perform
    from amrweb.storage import OUTAGES

    try:
        if job := Job.objects.filter(pk=job_id, attempt=int(attempt)).first():
            perform(Claim(job))
    except OUTAGES as error:
        logging.getLogger(__name__).error("The database failed during job %s: %s", job_id, error)
        sys.exit(TRY_AGAIN)


if __name__ == "__main__":
    _main(*sys.argv[1:])
