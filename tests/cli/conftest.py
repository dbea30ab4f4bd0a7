import os
import subprocess
import sys
from pathlib import Path

import pytest

from regdiff.cli import main

TEXT = "1. Fees\n\nA member pays the fee within {} days.\n\n2. Records\n\nOn request{} a member shows its records.\n"


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    """The working folder: old.txt, and two amendments of it."""
    for name, blanks in {"old": ("ten", ""), "new": ("five", ","), "comma": ("ten", ",")}.items():
        (tmp_path / f"{name}.txt").write_text(TEXT.format(*blanks), encoding="utf-8")
    monkeypatch.chdir(tmp_path)
    return tmp_path


@pytest.fixture
def filings():
    return Path(__file__).parents[2] / "filings"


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
