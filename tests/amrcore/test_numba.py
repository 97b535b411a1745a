import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

import amrcore

ROOT = Path(amrcore.__file__).parents[1]
# Root may write anywhere, so the refusal is played: numba tries each folder by making a temporary file in it.
READ_ONLY = """
import tempfile
def refuse(*arguments, **options):
    raise PermissionError(30, "Read-only file system")
tempfile.TemporaryFile = refuse
import parsing.eager, parsing.jamr, parsing.sbmt, parsing.sdp
from parsing.jamr._features import mixed, np
print(mixed(np.uint64(1), np.uint64(1)))
"""


@pytest.mark.slow
def test_engines_compile_where_no_cache_can_be_written():
    variables = os.environ | {"PYTHONPATH": str(ROOT)}
    done = subprocess.run([sys.executable, "-c", READ_ONLY], env=variables, capture_output=True, text=True)
    assert (done.returncode, done.stdout) == (0, "0\n"), done.stderr
    assert done.stderr.count("NUMBA_CACHE_DIR") == 1


def test_no_module_asks_numba_itself_for_a_cache():
    modules = [path for top in ("amrcore", "generation", "parsing") for path in (ROOT / top).rglob("*.py")]
    importing = re.compile(r"^\s*(from|import) numba\b", re.MULTILINE)
    assert [path.name for path in modules if importing.search(path.read_text(encoding="utf-8"))] == ["_numba.py"]
