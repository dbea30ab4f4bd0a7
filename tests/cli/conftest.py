import os
import shutil
import subprocess
import sys
from contextlib import closing
from pathlib import Path

import pytest

import regdiff
from regdiff.cli import main
from regdiff.history.store.database import Store

TEXT = "1. Fees\n\nA member pays the fee within {} days.\n\n2. Records\n\nOn request{} a member shows its records.\n"


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    """The working folder: old.txt, and two amendments of it."""
    for name, blanks in {"old": ("ten", ""), "new": ("five", ","), "comma": ("ten", ",")}.items():
        (tmp_path / f"{name}.txt").write_text(TEXT.format(*blanks), encoding="utf-8")
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("REGDIFF_ARCHIVE", raising=False)
    return tmp_path


@pytest.fixture(scope="session")
def filings():
    return Path(__file__).parents[2] / "filings"


@pytest.fixture(scope="session")
def stored(filings, tmp_path_factory):
    path = tmp_path_factory.mktemp("stored") / "regdiff.db"
    with regdiff.Archive(path) as made:
        made.add(sorted(filings.glob("*.txt")))
    return path


@pytest.fixture
def archive(stored, folder):
    """The sample filings, in the working folder's regdiff.db."""
    copy = Path(shutil.copy(stored, folder))
    with closing(Store(copy)) as store:
        store.seal()  # or each test would read the files again
    return copy


@pytest.fixture
def fees(run):
    """old.txt and new.txt, as two editions of one series in regdiff.db."""
    run("add", "old.txt", "--series", "Fees", "--effective", "2030-01-01")
    run("add", "new.txt", "--series", "Fees", "--effective", "2031-01-01")


@pytest.fixture
def run(capsys):
    """Runs the command in this process, checks its status, and returns what it printed as `out` and `err`."""

    def command(*arguments, status=0):
        with pytest.raises(SystemExit) as exited:
            main([str(each) for each in arguments])
        printed = capsys.readouterr()
        assert exited.value.code == status, printed.err
        return printed

    return command


@pytest.fixture
def spawn():
    """Runs the command as a process, for tests of its streams and its environment."""

    def command(*arguments, stdout=subprocess.PIPE, **environment):
        line = [sys.executable, "-m", "regdiff", *map(str, arguments)]
        return subprocess.run(line, stdout=stdout, stderr=subprocess.PIPE, env=os.environ | environment, timeout=60)

    return command
