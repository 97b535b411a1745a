"""A parser for which some sentences are commands."""

import os
import threading
import time
from pathlib import Path

from tests.web.engines import WordParser

_hoard = []


class Parser(WordParser):
    def _run_one(self, item):
        command = item.text.strip()
        if command in ("hang", "thread"):
            Path(os.environ["AMRWEB_HOME"], command).write_text(f"{os.getpid()} {threading.get_native_id()}")
        if command == "hang":
            time.sleep(600)
        elif command == "crash":
            os._exit(1)
        elif command == "grow":
            _hoard.append(b"x" * 300 * 2**20)
        elif command == "thread":
            threading.Thread(target=time.sleep, args=[600], daemon=True).start()
        elif command == "niceness":
            self.concepts["niceness"] = f"niceness{os.nice(0)}"
        return super()._run_one(item)
