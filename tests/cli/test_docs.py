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


def test_the_walkthrough_prints_what_it_quotes(run):
    blocks = re.findall(r"```console\n(.*?)```", (ROOT / "docs/walkthrough.md").read_text("utf-8"), re.S)
    steps = [step.splitlines() for block in blocks for step in block.split("$ regdiff ")[1:]]
    assert len(steps) > 5
    for command, *quoted in steps:
        printed = run(*(ROOT / word if word.startswith("filings/") else word for word in shlex.split(command)))
        assert all(line in printed.out + printed.err for line in quoted), command


@pytest.mark.parametrize("page", [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))], ids=lambda page: page.name)
def test_every_link_leads_to_a_page_and_a_heading(page):
    for path, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text("utf-8")):
        target = page.parent / path if path else page
        assert target.exists(), path
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text("utf-8"), re.M)
            assert anchor in [re.sub(r"[^\w -]", "", each).lower().replace(" ", "-") for each in headings], anchor
