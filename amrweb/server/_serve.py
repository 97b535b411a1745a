"""Start everything, watch it, and stop it. Django is set up here, so its models are imported late."""

import errno
import gc
import os
import socket
import threading
import time
from importlib import import_module
from typing import TYPE_CHECKING, Any

import waitress
from django.conf import settings

from amrcore.engine import missing_train_packages
from amrcore.errors import AmrError
from amrweb._locking import lock_home
from amrweb.server._connections import make_room_for_connections
from amrweb.server._lifetime import command, preparing, stop_signal
from amrweb.threads import manage_threads

if TYPE_CHECKING:
    from amrweb.server._workers import WorkerProcess

_EVERY_ADDRESS = ("0.0.0.0", "::", "")
_LONGEST_START = 60


def serve(host: str = "127.0.0.1", port: int = 8000) -> None:
    """Serve until Ctrl-C or SIGTERM. Port 0 picks a free one."""
    with command(), lock_home(), _listen(host, port) as listener:
        with preparing():
            from amrweb.server._workers import recover_jobs
            from annotation.demo import add_demo_once

            recover_jobs()
            add_demo_once()
        _run(listener, host)


def _listen(host: str, port: int) -> socket.socket:
    try:
        return socket.create_server((host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET)
    except (OSError, OverflowError) as error:
        if getattr(error, "errno", None) == errno.EADDRINUSE:
            raise AmrError(
                f"Port {port} is in use: stop the program that has it, or choose another with --port"
            ) from None
        raise AmrError(f"Cannot listen on {host}, port {port}: {error}") from None


def _run(listener: socket.socket, host: str) -> None:
    from amrweb.server._workers import WorkerProcess

    worker, stopping = WorkerProcess(settings.AMRWEB_WORKERS), stop_signal()
    try:
        worker.tend()
        server = _web_server(listener, host)
        manage_threads(server.task_dispatcher.set_thread_count)
        web_thread = threading.Thread(target=server.run, name="web server", daemon=True)
        web_thread.start()
        _wait_until_ready(worker, stopping)
        if not stopping.is_set():
            _announce(host, listener.getsockname()[1])
        while not stopping.wait(0.5):
            if not web_thread.is_alive():  # or the port would stay open, and answer no one
                raise AmrError("The web server has stopped, for the reason given above: start amrweb again")
            worker.tend()
        manage_threads(None)
        server.task_dispatcher.shutdown(timeout=2)  # lets a save in progress finish
    finally:
        worker.stop()


def _web_server(listener: socket.socket, host: str) -> Any:
    from amrweb.wsgi import application

    import_module(settings.ROOT_URLCONF)  # or the first request would wait for it
    gc.freeze()  # or each full collection would stop every request while it went through all the modules
    if "AMRWEB_ALLOWED_HOSTS" not in os.environ:
        settings.ALLOWED_HOSTS.append("*" if host in _EVERY_ADDRESS else _in_url(host))
    proxy = {"trusted_proxy": settings.AMRWEB_TRUSTED_PROXY, "trusted_proxy_headers": "x-forwarded-for"}
    return waitress.create_server(
        application,
        sockets=[listener.dup()],  # its thread polls until the process ends
        connection_limit=make_room_for_connections(),
        asyncore_use_poll=True,  # select() fails on a descriptor past 1,024
        ident="amrweb",
        url_scheme="https" if settings.AMRWEB_PUBLIC_URL.startswith("https:") else "http",
        # Well above the upload limit, so that the API can refuse in its own words.
        max_request_body_size=2 * settings.AMRWEB_MAX_UPLOAD_BYTES,
        **(proxy if settings.AMRWEB_TRUSTED_PROXY else {}),
    )


def _wait_until_ready(worker: "WorkerProcess", stopping: threading.Event) -> None:
    """So that the first page does not say that no worker is running."""
    deadline = time.monotonic() + _LONGEST_START
    while not worker.ready() and time.monotonic() < deadline and not stopping.wait(0.1):
        worker.tend()


def _announce(host: str, port: int) -> None:
    from amrweb.accounts.setup import needs_setup, setup_path

    address = settings.AMRWEB_PUBLIC_URL or f"http://{'localhost' if host in _EVERY_ADDRESS else _in_url(host)}:{port}"
    lines = [f"amrweb is running at {address}/", f"Its data is in {settings.AMRWEB_HOME}. Press Ctrl-C to stop."]
    if needs_setup():
        lines.append(f"Create the first administrator: {address}{setup_path()}")
    if missing := missing_train_packages():
        lines.append(f"To retrain the neural models it lacks {', '.join(missing)}: see docs/install.md.")
    print("\n".join(lines), flush=True)


def _in_url(host: str) -> str:
    return f"[{host}]" if ":" in host else host
