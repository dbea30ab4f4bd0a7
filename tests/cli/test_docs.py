"""The commands that the docs show must run as shown."""

import re
import shlex

import pytest

from tests.samples import ROOT, need_pdf_writer

PAGES = ("README.md", "docs/commands.md", "docs/json.md", "filings/README.md")
EXAMPLE = re.compile(r"^regdiff ((?:compare|apply|parse|check|add|report|table show) filings/[^|#\n]*)", re.M)
ASKING = "list|export|verify|log|show|blame|search|between|across|table (?:show(?= -)|log|timings)"
QUESTION = re.compile(rf"^regdiff ((?:{ASKING})\b[^|#\n]*)", re.M)


def found(pattern):
    return sorted({line.strip() for page in PAGES for line in pattern.findall((ROOT / page).read_text("utf-8"))})


@pytest.mark.parametrize("example", found(EXAMPLE))
def test_an_example_runs(run, example):
    if re.search(r"-o \S+\.pdf", example):
        need_pdf_writer()
    printed = run(*(ROOT / word if word.startswith("filings/") else word for word in shlex.split(example)))
    assert printed.out or "Wrote " in printed.err


@pytest.mark.usefixtures("archive")
@pytest.mark.parametrize("example", found(QUESTION))
def test_an_example_runs_on_the_archive(run, example):
    printed = run(*shlex.split(example))
    assert printed.out or "Wrote " in printed.err
