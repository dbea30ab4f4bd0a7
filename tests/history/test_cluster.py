"""A real scheduler and real workers, each a process of its own, on loopback."""

import json
import socket
import sys

import pytest

import regdiff
from regdiff.history.reading import cluster
from tests.history.dockets import ended, eventually

# `dask scheduler` and `dask worker`, with every port on loopback.
NODE = """
import asyncio, logging, pathlib, sys, distributed
logging.disable()
async def main(ready, *scheduler):
    here = {"host": "127.0.0.1", "dashboard": False, "dashboard_address": "127.0.0.1:0"}
    if scheduler:
        node = distributed.Worker(*scheduler, nthreads=1, local_directory=ready + ".work", **here)
    else:
        node = distributed.Scheduler(port=0, scheduler_file=ready + ".json", **here)
    async with node:
        pathlib.Path(ready).touch()
        await node.finished()
asyncio.run(main(*sys.argv[1:]))
"""


def scheduler(docket):
    docket.start("-c", NODE, "scheduler")
    eventually((docket.folder / "scheduler").exists)
    return json.loads((docket.folder / "scheduler.json").read_text())["address"]


def test_a_killed_worker_and_bad_files_leave_the_archive_equal_to_the_serial_one(docket):
    docket.write("sound", "sound", "gate", "segfault", "sound", "sound")
    address = scheduler(docket)
    workers = {each.pid: each for each in (docket.start("-c", NODE, name, address) for name in "ab")}
    eventually(lambda: all((docket.folder / name).exists() for name in "ab"))
    adding = docket.start("-m", "regdiff", "add", "files", "--scheduler", address)
    ((_, busy, _),) = eventually(lambda: docket.readings("gate"))
    workers[busy].kill()
    eventually(lambda: len(docket.readings("gate")) == 2)
    (docket.folder / "open").touch()
    status, (line,) = ended(adding)
    assert status == 2 and "4-segfault.txt: its reader crashed" in line
    assert {parent for _, parent, _ in docket.readings("gate")} == set(workers)
    assert docket.equals_serial(each for each in docket.files.iterdir() if "segfault" not in each.name)

    docket.write("hang")
    (added,) = regdiff.Archive(":memory:").add(docket.files / "1-hang.txt", scheduler=address, timeout=0.5)
    assert "1-hang.txt: reading it made no progress" in added.error

    before = len(docket.readings("hang"))
    adding = docket.start("-m", "regdiff", "add", "files/1-hang.txt", "--scheduler", address)
    eventually(lambda: len(docket.readings("hang")) > before)
    docket.started[0].kill()
    status, (line,) = ended(adding)
    assert status == 2 and "repeat the command to resume" in line


def test_no_workers_and_a_worker_with_other_code_are_refused(docket):
    docket.write("sound")
    address = scheduler(docket)
    with pytest.raises(regdiff.RegdiffError, match="has no workers"):
        regdiff.Archive(":memory:").add(docket.files, scheduler=address, timeout=0.1)

    def join_late(*_):
        if len(docket.started) == 1:
            docket.start("-c", NODE, "other", address, OTHER_CODE="1")

    for _ in ("as it joins", "at once"):
        with pytest.raises(regdiff.RegdiffError, match=r"the worker tcp://127\.0\.0\.1:\d+ does not run this regdiff"):
            regdiff.Archive(":memory:").add(docket.files, scheduler=address, progress=join_late)
    assert not docket.readings("sound")


def test_an_unreachable_address_is_one_line_and_makes_no_archive(docket, monkeypatch):
    monkeypatch.setattr(cluster, "_CONNECT", 0.2)
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{deaf.getsockname()[1]}"
        with pytest.raises(regdiff.RegdiffError, match=f"^{address}: no Dask scheduler answers.*running$"):
            regdiff.Archive(docket.folder / "a.db").add(docket.files, scheduler=address)
    assert not (docket.folder / "a.db").exists()


@pytest.mark.parametrize("address", ["nope://127.0.0.1:1", "127.0.0.1", "127.0.0.1:x"])
def test_a_malformed_address_is_refused(docket, address):
    with pytest.raises(regdiff.RegdiffError, match="tcp://HOST:PORT"):
        regdiff.Archive(":memory:").add(docket.files, scheduler=address)


def test_without_the_extra_it_is_named(docket, monkeypatch):
    monkeypatch.delitem(sys.modules, cluster.__name__)
    monkeypatch.setitem(sys.modules, "distributed", None)
    with pytest.raises(regdiff.RegdiffError, match=r"regdiff\[cluster\]"):
        regdiff.Archive(":memory:").add(docket.files, scheduler="unused")
