"""Each case runs in a process of its own, since one with threads shares nothing out."""

import subprocess
import sys

import pytest

from tests.samples import FILINGS, shared

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="work is shared out only on Linux")
_OPENING = """
import os, sys, threading
from regdiff.processes.cores import shared_out
from regdiff.model.job import Job
from regdiff.processes.plain import Codec
me, told = os.getpid(), []
def run(*tasks): return shared_out(tasks, Job(lambda *what: told.append(what), workers=2), Codec(()))
def elsewhere(job): job.progress("pages", 1, 2); return os.getpid() != me
"""


def printed(code, *arguments):
    done = subprocess.run([sys.executable, "-c", _OPENING + code, *map(str, arguments)], capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return done.stdout.strip()


def test_the_second_task_runs_elsewhere_and_its_progress_is_told():
    assert printed("print(run(elsewhere, elsewhere), len(told))") == "[False, True] 2"


def test_nothing_is_shared_out_beside_a_thread():
    start = "threading.Thread(target=threading.Event().wait, daemon=True).start()\n"
    assert printed(start + "print(run(elsewhere, elsewhere))") == "[False, False]"


def test_a_task_whose_process_dies_is_done_again():
    assert printed("print(run(elsewhere, lambda job: os.getpid() == me or os.kill(os.getpid(), 9)))") == "[False, True]"


@pytest.mark.parametrize(
    ("tasks", "error"),
    [("elsewhere, lambda job: [][0]", "IndexError"), ("lambda job: 1 / 0, lambda job: sleep(60)", "ZeroD")],
)
def test_an_error_is_raised_here_and_no_process_is_left(tasks, error):
    code = f"from time import sleep\ntry: run({tasks})\nexcept Exception as e: print(repr(e))\n"
    said = printed(code + "try: os.wait()\nexcept ChildProcessError: print('none left')")
    assert said.startswith(error) and said.endswith("none left")


def test_files_and_pages_read_on_several_cores_give_the_same_documents():
    code = """
import regdiff.processes.cores as cores
from regdiff.api import documents
forks, fork = [], os.fork
os.fork = lambda: forks.append(1) or fork()
cores.cores = lambda: 6
many = documents(sys.argv[1:], None, None)
cores.cores = lambda: 1
one = documents(sys.argv[1:], None, None)
print(many == one, [(d.inventory, d.original) for d in many] == [(d.inventory, d.original) for d in one], len(forks))
"""
    assert printed(code, shared("public/fpki-bridge-policy-v2.33.pdf"), FILINGS / "lilex-23-118.pdf") == "True True 3"
