import os
import re
import signal
import subprocess
import sys

import pytest

from tests.browser import DESKTOP, chromium  # noqa: F401


class Server:
    """`regdiff serve` in a folder of its own, which holds its temporary one too."""

    def __init__(self, folder):
        self.folder, self.temporary = folder / "work", folder / "tmp"
        self.folder.mkdir()
        self.temporary.mkdir()
        self.start()

    def start(self):
        self.process = subprocess.Popen(
            [sys.executable, "-m", "regdiff", "serve", "--no-browser", "--archive", "rules.db"],
            cwd=self.folder,
            env={**os.environ, "TMPDIR": str(self.temporary)},
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
            text=True,
            preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),  # a background job inherits none
        )
        self.address = re.search(r"http://\S+", self.process.stdout.readline())[0]
        self.origin, _, self.secret = self.address.partition("/?token=")

    def stop(self):
        """By Ctrl-C. Returns the exit status and what it wrote to standard error."""
        self.process.send_signal(signal.SIGINT)
        errors = self.process.communicate(timeout=60)[1]
        return self.process.returncode, errors

    def left(self):
        """The files that it has made, but for the compiled templates."""
        found = (path for folder in (self.folder, self.temporary) for path in folder.rglob("*"))
        return sorted(path.name for path in found if path.is_file() and path.suffix != ".cache")


@pytest.fixture
def server(tmp_path):
    running = Server(tmp_path)
    yield running
    if running.process.poll() is None:
        assert running.stop() == (0, "")


@pytest.fixture
def page(chromium, server):  # noqa: F811
    """The first page. The test fails if a script throws or is refused, or if a request goes anywhere else."""
    context = chromium.new_context(viewport=DESKTOP)
    context.set_default_timeout(90_000)
    opened, faults = context.new_page(), []
    opened.on("pageerror", lambda error: faults.append(str(error)))
    opened.on("console", lambda said: faults.append(said.text) if "Content Security Policy" in said.text else None)
    opened.on("request", lambda sent: sent.url.startswith((server.origin + "/", "data:")) or faults.append(sent.url))
    opened.goto(server.address)
    yield opened
    context.close()
    assert not faults
