"""Has schemathesis look for a 500 in every route of the OpenAPI schema, on a server of its own.

    python -m benchmarks.fuzz_api [SCHEMATHESIS OPTION…]

It needs the schemathesis command. The server has no worker while it is fuzzed, so no job runs, and the route that
downloads a data set is left out.
"""

import subprocess
import sys
import tempfile
from pathlib import Path

from tests.cluster.processes import Client, Machine, graphs
from tests.cluster.services import free_port


def fill(machine: Machine) -> Client:
    """Give the routes something to find."""
    (user,) = machine.start("amrweb", "serve").ready().administrators(1)
    corpus, sentences = user.corpus("Fuzzed", graphs(5), state="done")
    user.post(f"sentences/{sentences[0]}/comments/", text="Why?")
    (version,) = (each for each in user.get("evaluations/versions/") if each["engine"] == "jamr")
    user.finish(user.post("evaluations/", corpus=corpus, version=version["id"])["job"])
    user.finish(user.post("training/runs/", tasks=["align"])["job"])
    machine.kill()
    return user


def main(options: list[str]) -> bool:
    with tempfile.TemporaryDirectory() as home, Machine(Path(home), AMRWEB_PORT=str(port := free_port())) as machine:
        user = fill(machine)
        machine.environment["AMRWEB_WORKERS"] = ""
        machine.start("amrweb", "serve").ready()
        command = [
            *("schemathesis", "run", f"http://127.0.0.1:{port}/api/schema/", "--checks", "not_a_server_error"),
            *("--header", f"Authorization: Bearer {user.key}", "--phases", "coverage,fuzzing", "--seed", "1"),
            # Revoking the token would turn every later answer into a refusal.
            *("--exclude-path-regex", r"/tokens/\{|/datasets/\{", "--request-timeout", "30", *options),
        ]
        # Deleting comes last, so that the other methods have something to work on.
        runs = [[*command, f"--{choice}-method", "DELETE"] for choice in ("exclude", "include")]
        return all(subprocess.run(run, cwd=home).returncode == 0 for run in runs)


if __name__ == "__main__":
    sys.exit(not main(sys.argv[1:]))
