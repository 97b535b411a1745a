import json
import os
import subprocess
import sys
from pathlib import Path

import pytest

MODULE = "tests.amrweb.training.killed_run"


@pytest.mark.slow
@pytest.mark.skipif(sys.platform != "linux", reason="forks, and sends SIGKILL")
def test_a_run_goes_on_from_its_checkpoint_after_real_kills(tmp_path):
    root = str(Path(__file__).parents[3])
    environment = os.environ | {"AMRWEB_HOME": str(tmp_path), "DJANGO_SETTINGS_MODULE": MODULE, "PYTHONPATH": root}
    command = [sys.executable, "-m", MODULE]
    printed = subprocess.run(command, env=environment, stdout=subprocess.PIPE, check=True, timeout=200).stdout
    assert json.loads(printed) == ["done", 2, 1, {"owls": "owl", "steps": ["0", "1", "2"]}]
