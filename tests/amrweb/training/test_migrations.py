import json
import os
import subprocess
import sys
from pathlib import Path

from annotation.texts import text_key
from tests.amrweb.training.texts import HELD, TAUGHT


def test_a_released_database_opens_whole(tmp_path):
    texts = [HELD[0], TAUGHT[0], HELD[1]]
    command = [sys.executable, "-P", Path(__file__).with_name("released_database.py"), *texts]
    environment = os.environ | {"AMRWEB_HOME": str(tmp_path), "DJANGO_SETTINGS_MODULE": "amrweb.settings"}
    found = json.loads(subprocess.run(command, env=environment, stdout=subprocess.PIPE, check=True).stdout)

    keys, usefulness, graphs = zip(*found["sentences"], strict=True)
    assert (list(keys), graphs) == ([text_key(text) for text in texts], ("(o / owl)",) * 3)
    assert usefulness[0] < usefulness[1] < usefulness[2]
    # The active version still serves the stranger. The one that was never active is the member's alone.
    assert found["served"] == ["models/2", "models/2"]
    assert found["open"] == [[3, 2, 1, 0], [2, 1, 0]]
    assert found["activated"] == [2, 1]
    assert found["seen"] == [[], [keys[0]], [keys[0]], sorted([keys[0], keys[2]])]
