"""One training run, for every engine: its progress, its checkpoints, and how it stops and resumes.

`_stages` reports progress and hands out checkpoints, `_checkpoint` keeps one, and `_fingerprint` names it.
"""

from amrcore._training._checkpoint import Arrays, Checkpoint
from amrcore._training._fingerprint import fingerprint
from amrcore._training._stages import Report, Stages

__all__ = ["Arrays", "Checkpoint", "Report", "Stages", "fingerprint"]
