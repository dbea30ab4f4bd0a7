import pytest

from regdiff.clean import clean
from regdiff.model.aside import asides_in
from regdiff.readers import read_source

TITLES = ["1. Berths", "2. Pilots and Their Launches in the Outer Harbour", "3. Tugs"]
BODY = "".join(f"\n\n{title}\n\nThe master shall see to this, and shall keep a log of it." for title in TITLES)


def read(text):
    source = clean(read_source(text.encode()))
    return [block.text for block in source.blocks], [a.old for a in asides_in(source.repairs) if a.kind == "contents"]


def listed(form, figures=(2, 3, 4)):
    return "\n".join(form.format(title, figure) for title, figure in zip(TITLES, figures, strict=True))


@pytest.mark.parametrize(
    "form",
    ["{} {}", "{}\n{}", "{}\u200b\n\n{}\n", "{} ........ {}", "{}\t{}", "{:60}{}", "| {} | {} |", "- [{}](#a{})"],
)
def test_entries_are_set_aside_without_their_pages(form):
    assert read(listed(form) + BODY) == (read(BODY)[0], TITLES)


def test_an_entry_may_wrap():
    assert read(listed("{} {}").replace("Launches ", "Launches\n") + BODY)[1] == TITLES


def test_a_titled_list_needs_no_pages():
    assert read("Contents\n\n" + listed("{}") + BODY) == (["Contents", *read(BODY)[0]], TITLES)


def test_a_column_named_page_holds_pages():
    texts, entries = read("| Subject | Page |\n|---|---|\n" + listed("| {} | {} |", (10, 25, 40)) + BODY)
    assert texts == read(BODY)[0] and entries[1:] == TITLES


@pytest.mark.parametrize(
    "front",
    [
        listed("{} .... {}", (25, 75, 100)),
        listed("{} {}", (4, 3, 2)),
        "Crew minimums\n\n" + listed("{} {}"),
        "Contents\n\n| Service | Crew |\n|---|---|\n" + listed("| {} | {} |"),
    ],
)
def test_figures_that_may_be_amounts_stay_text(front):
    assert read(front + BODY)[1] == []


def test_links_that_a_rule_announces_stay_text():
    assert read("A ferry is bound only by these:\n\n" + listed("- [{}](#a{})") + BODY)[1] == []
