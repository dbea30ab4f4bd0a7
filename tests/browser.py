"""Real Chromium for tests of pages. Import `chromium` and `visit` into a test module to use them as fixtures."""

import os
import shutil
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Any

import pytest

from tests.samples import unavailable

if TYPE_CHECKING:
    from playwright.sync_api import Browser, BrowserContext, Page

Visit = Callable[..., "Page"]

DESKTOP = {"width": 1440, "height": 900}
PHONE = {"width": 375, "height": 740}
_NAMES = ("chromium", "chromium-browser", "google-chrome", "google-chrome-stable")


@pytest.fixture(scope="module")
def chromium() -> Iterator["Browser"]:
    try:
        from playwright.sync_api import sync_playwright
    except ImportError:
        unavailable("playwright is not installed; install regdiff's dev extra")
    named = os.environ.get("REGDIFF_CHROMIUM")
    executable = next(filter(None, map(shutil.which, [named] if named else _NAMES)), None)
    if not executable:
        unavailable("Chromium was not found; put it on PATH or name it in REGDIFF_CHROMIUM")
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=executable, args=["--disable-gpu", "--disable-quic"])
        yield browser
        browser.close()


@pytest.fixture
def visit(chromium: "Browser") -> Iterator[Visit]:
    """Opens a file from disk: `visit(path, "#fragment", viewport=PHONE, java_script_enabled=False)`.

    The test fails if a page's script throws, or if a page asks the network for anything.
    """
    contexts: list[BrowserContext] = []
    faults: list[str] = []

    def open_page(path: Path, fragment: str = "", **options: Any) -> "Page":
        contexts.append(chromium.new_context(**{"viewport": DESKTOP, "offline": True, **options}))
        page = contexts[-1].new_page()
        page.on("pageerror", lambda error: faults.append(str(error)))
        page.on("request", lambda sent: None if sent.url.startswith(("file:", "data:")) else faults.append(sent.url))
        page.goto(path.as_uri() + fragment)
        return page

    yield open_page
    for context in contexts:
        context.close()
    assert not faults
