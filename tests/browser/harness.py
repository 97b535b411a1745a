"""A real `amrweb serve` and a real Chromium, for the tests and for the manual's screenshots."""

import os
import re
import shutil
import subprocess
import sys
import time
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from playwright.sync_api import Error, sync_playwright

from tests.cluster.processes import own_environment

USERNAME, PASSWORD = "ada", "graphs-all-day-long"
START_SECONDS = 120
QUIET_FLAGS = [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-gpu",
    "--disable-quic",
    "--disable-sync",
    "--no-first-run",
]


@dataclass
class Server:
    url: str
    setup_link: str
    home: Path

    def manage(self, *arguments):
        command = [sys.executable, "-m", "amrweb", "manage", *arguments]
        subprocess.run(command, env=own_environment(self.home), check=True, capture_output=True)


@contextmanager
def serve(home, program=("amrweb", "serve", "--port", "0"), **variables):
    log = home / "serve.log"
    with log.open("w") as output:
        command = [sys.executable, "-m", *program]
        process = subprocess.Popen(
            command, env=own_environment(home) | variables, stdout=output, stderr=subprocess.STDOUT
        )
    try:
        deadline = time.monotonic() + START_SECONDS
        while not (link := re.search(r"(http://127\.0\.0\.1:\d+)/setup/\S+/\n", log.read_text())):
            if process.poll() is not None or time.monotonic() > deadline:
                raise RuntimeError(f"amrweb serve did not start:\n{log.read_text()}")
            time.sleep(0.05)
        yield Server(link[1], link[0].strip(), home)
    finally:
        process.terminate()
        process.wait(60)


@contextmanager
def chromium():
    names = ("chromium-headless-shell", "chromium", "chromium-browser", "google-chrome")  # the first is the quickest
    on_path = filter(None, map(shutil.which, names))
    path = os.environ.get("AMRWEB_CHROMIUM") or next(on_path, None)
    with sync_playwright() as playwright:
        try:
            browser = playwright.chromium.launch(executable_path=path, args=QUIET_FLAGS)
        except Error as error:
            raise RuntimeError(
                "The browser tests need Chromium. Install it (apt install chromium, or playwright install chromium), "
                f"or set AMRWEB_CHROMIUM to its path. {error.message}"
            ) from None
        yield browser
        browser.close()


def create_administrator(page, server):
    page.goto(server.setup_link)
    page.get_by_label("Username").fill(USERNAME)
    page.locator("[name=password1]").fill(PASSWORD)
    page.locator("[name=password2]").fill(PASSWORD)
    page.get_by_role("button", name="Create the account").click()
    page.wait_for_url(f"{server.url}/")


class Api:
    """The REST API, as the user who is signed in to a browser context."""

    def __init__(self, context, patience=START_SECONDS):
        self._context, self._patience = context, patience

    def get(self, path):
        return self._json(self._context.request.get(f"/api/{path}"))

    def post(self, path, **body):
        return self._json(self._context.request.post(f"/api/{path}", data=body, headers=self._csrf_header()))

    def patch(self, path, **body):
        return self._json(self._context.request.patch(f"/api/{path}", data=body, headers=self._csrf_header()))

    def upload(self, path, file, **fields):
        part = {"name": Path(file).name, "mimeType": "application/octet-stream", "buffer": Path(file).read_bytes()}
        form = {"file": part, **fields}
        return self._json(self._context.request.post(f"/api/{path}", multipart=form, headers=self._csrf_header()))

    def delete(self, path):
        assert self._context.request.delete(f"/api/{path}", headers=self._csrf_header()).ok

    def finish(self, job):
        deadline = time.monotonic() + self._patience
        while job["state"] in ("queued", "running") and time.monotonic() < deadline:
            job = self.get(f"jobs/{job['id']}/?wait=20")
        assert job["state"] == "done", job
        return job["result"]

    def corpus(self, name, text, **options):
        """Make a corpus from text or AMR. Gives its id and its sentences' ids."""
        corpus = self.post("corpora/", name=name)["id"]
        result = self.finish(self.post(f"corpora/{corpus}/imports/", text=text, **options))
        assert not result["problems"]
        return corpus, [sentence["id"] for sentence in self.get(f"corpora/{corpus}/sentences/")["results"]]

    def _csrf_header(self):
        cookies = {cookie["name"]: cookie["value"] for cookie in self._context.cookies()}
        return {"X-CSRFToken": cookies["csrftoken"]}

    @staticmethod
    def _json(response):
        assert response.ok, response.text()
        return response.json()
