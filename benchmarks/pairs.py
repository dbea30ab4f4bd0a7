"""Two real files to a blackline, beside the tool that people would otherwise use."""

import re
import shutil
import sys
import zipfile
from collections.abc import Iterator
from importlib.util import find_spec
from pathlib import Path

from benchmarks.figures import Figure, skipped
from benchmarks.stopwatch import REGDIFF, Setup, timed

_REDLINES = (
    "import sys; old, new = (open(name, encoding='utf-8').read() for name in sys.argv[1:3])\n"
    "from redlines import Redlines\n"
    "open(sys.argv[3], 'w', encoding='utf-8').write(Redlines(old, new).output_markdown)"
)
_DOCXODUS = (
    "import sys; from python_redlines import DocxodusEngine\n"
    "open(sys.argv[3], 'wb').write(DocxodusEngine().run_redline('Reviewer', sys.argv[1], sys.argv[2])[0])"
)
# git's status is 1 where the texts differ.
_WORD_DIFF = (
    'pdftotext "$1" "$3.a" && pdftotext "$2" "$3.b" && '
    '{ git diff --no-index --no-ext-diff --word-diff "$3.a" "$3.b" >"$3"; [ $? -le 1 ]; }'
)


def filings(setup: Setup) -> Iterator[Figure]:
    what = "two real filings to HTML"
    pair = [setup.shared / "filings" / name for name in ("cbot-23-274.txt", "nymex-24-173.txt")]
    if not all(map(Path.exists, pair)):
        yield skipped(what, "the real filings")
        return
    out = setup.folder / "filings.html"
    command = [*REGDIFF, "compare", *pair, "-o", out]
    # Compiled templates are kept in the temporary folder, so a new one makes each run a machine's first.
    anew = ["sh", "-c", 'TMPDIR=$(mktemp -d "$0/first.XXXXXX") exec "$@"', setup.folder, *command]
    ours, first, peer = timed(command, anew, [sys.executable, "-c", _REDLINES, *pair, out], runs=4 * setup.runs + 1)
    yield Figure(what, f"{ours}; redlines {peer}", "no slower", ours.seconds <= peer.seconds)
    yield Figure(f"{what}, on a first run", f"{first}; redlines {peer}", "no slower", first.seconds <= peer.seconds)


def policies(setup: Setup) -> Iterator[Figure]:
    yield _as_pdf(setup)
    yield _as_word(setup)


def _versions(setup: Setup, suffix: str) -> list[Path]:
    return [setup.shared / "public" / f"fpki-common-policy-v2.{n}.{suffix}" for n in (5, 6)]


def _as_pdf(setup: Setup) -> Figure:
    what, pair, out = "two real 124-page PDFs to HTML", _versions(setup, "pdf"), setup.folder / "policy.html"
    if not all(map(Path.exists, pair)) or not all(map(shutil.which, ("pdftotext", "git"))):
        return skipped(what, "the policies, pdftotext or git")
    ours, peer = timed(
        [*REGDIFF, "compare", *pair, "-o", out], ["sh", "-c", _WORD_DIFF, "sh", *pair, out], runs=setup.runs
    )
    ratio = ours.seconds / peer.seconds
    return Figure(what, f"{ours}; pdftotext with git {peer}: {ratio:.1f} times as long", "at most twice", ratio <= 2)


def _as_word(setup: Setup) -> Figure:
    what, pair = "two real 124-page Word files to a redline", _versions(setup, "docx")
    if not all(map(Path.exists, pair)) or not find_spec("python_redlines"):
        return skipped(what, "the policies or python-redlines")
    outs = setup.folder / "ours.docx", setup.folder / "theirs.docx"
    ours, peer = timed(
        [*REGDIFF, "compare", *pair, "-o", outs[0]], [sys.executable, "-c", _DOCXODUS, *pair, outs[1]], runs=setup.runs
    )
    share, (few, many) = ours.seconds / peer.seconds, map(_revisions, outs)
    measured = f"{ours}, {few:,} revisions; Docxodus {peer}, {many:,}: {share:.2f} of its time"
    return Figure(what, measured, "at most a quarter", share <= 0.25)


def _revisions(path: Path) -> int:
    with zipfile.ZipFile(path) as package:
        return len(re.findall(rb"<w:(?:ins|del|moveFrom|moveTo|\w+Change) ", package.read("word/document.xml")))
