import pytest

from tests.history.dockets import Docket


@pytest.fixture
def docket(tmp_path, monkeypatch):
    monkeypatch.delenv("REGDIFF_ARCHIVE", raising=False)
    made = Docket(tmp_path)
    yield made
    made.stop()
