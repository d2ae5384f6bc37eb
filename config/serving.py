"""The long-running parts: the web server, a Celery worker and the scheduler."""

import socket
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from functools import partial
from typing import Any

from django.conf import settings
from django.core.wsgi import get_wsgi_application
from gunicorn.app.base import BaseApplication

from config.health import with_health
from config.processes import Child
from config.scheduler import start_scheduler
from config.warming import warm, warm_threads
from config.workers import start_worker
from tariffs.common.errors import Refusal

GRACE_SECONDS = 15
EVERY_ADDRESS = {"0.0.0.0": "127.0.0.1", "::": "::1"}


@contextmanager
def listen(*, host: str = "127.0.0.1", port: int) -> Iterator[socket.socket]:
    """Claim the port. Do this first, so that a busy port is refused before any slow work."""
    try:
        listener = socket.create_server((host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET)
    except OverflowError:
        raise Refusal(f"A port is a number up to 65535, not {port}.") from None
    except OSError as error:
        cause = str(error.strerror).partition(" (while")[0].lower()
        raise Refusal(f"Cannot serve on {host} port {port}: {cause}. Choose another --port or --host.") from error
    settings.ALLOWED_HOSTS.append(socket.gethostname() if host in EVERY_ADDRESS else _in_url(host))
    with listener:
        yield listener


def serve(listener: socket.socket, *, on_ready: Callable[[str], object]) -> None:
    """Serve until interrupted, calling `on_ready` with the site's address. The database and broker must be up."""
    warm()
    host, port = listener.getsockname()[:2]
    with supervised(
        partial(Child, "web server", WebServer(listener).run),
        start_worker,
        start_scheduler,
    ):
        on_ready(f"http://{_in_url(EVERY_ADDRESS.get(host, host))}:{port}/")


@contextmanager
def supervised(*starters: Callable[[], Child]) -> Iterator[None]:
    """Start each part, run the block, then wait. Ctrl-C, SIGTERM or the death of one part stops them all."""
    children: list[Child] = []
    with ExitStack() as stack:
        try:
            for start in starters:
                children.append(child := start())
                stack.callback(child.end, grace=GRACE_SECONDS)
            yield
            while not (dead := [child for child in children if not child.is_alive()]):
                time.sleep(0.2)
            raise Refusal(f"The {dead[0].name} ended unexpectedly, so Meterbook has stopped.")
        except (KeyboardInterrupt, SystemExit):
            pass  # This is the usual way to stop.
        finally:
            for child in children:
                child.ask_to_stop()


def _in_url(host: str) -> str:
    return f"[{host}]" if ":" in host else host


class WebServer(BaseApplication):
    def __init__(self, listener: socket.socket) -> None:
        self.listener = listener
        super().__init__()

    def load_config(self) -> None:
        options = {
            "bind": f"fd://{self.listener.fileno()}",
            "workers": settings.METERBOOK_WEB_WORKERS,
            "threads": 4,  # Browsers open spare connections, which would block a worker that had only one.
            "timeout": 300,
            "graceful_timeout": 5,
            "preload_app": True,
            "post_worker_init": lambda worker: warm_threads(worker.tpool, worker.cfg.threads),
            "loglevel": "warning",
            "control_socket_disable": True,
        }
        for name, value in options.items():
            self.cfg.set(name, value)

    def load(self) -> Any:
        self.listener.detach()  # Gunicorn closes the descriptor itself.
        return with_health(get_wsgi_application())
