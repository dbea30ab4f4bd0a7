"""Adding files to the archive, when it does not go straight through."""

from tests.samples import FILINGS
from tests.web.test_journeys import NEW, OLD, file, follow, press, shows


def add(page, *files):
    follow(page, "Archive")
    page.set_input_files("[name=files]", list(files))
    press(page, "Add to the archive")


def field(page, name, label):
    return page.get_by_role("group", name=name).get_by_label(label)


def test_details_are_given_for_several_files_at_once_and_none_is_forgotten(page):
    add(page, file("a.txt", OLD), file("b.txt", NEW), file("c.txt", NEW + "More."))
    field(page, "a.txt", "In force from").fill("2020-01-06")
    field(page, "a.txt", "Name of its history").fill("Fee policy")
    field(page, "b.txt", "In force from").fill("2021-02-08")
    press(page, "Add with these details")
    shows(page, "in force from January 6, 2020")
    assert page.locator("h3").all_inner_texts() == ["b.txt", "c.txt"]
    assert field(page, "b.txt", "In force from").input_value() == "2021-02-08"
    field(page, "b.txt", "Name of its history").fill("Fee policy")
    press(page, "Add with these details")
    shows(page, "in force from February 8, 2021")
    assert page.locator("h3").all_inner_texts() == ["c.txt"]


def test_a_year_of_two_digits_is_not_taken(page):
    add(page, file("a.txt", OLD))
    day = field(page, "a.txt", "In force from")
    day.fill("0024-01-06")
    assert day.evaluate("input => input.validity.rangeUnderflow")


def test_a_chosen_folder_is_taken_in_order_and_without_its_hidden_folders(page, tmp_path):
    folder = tmp_path / ".chosen"
    (folder / ".git").mkdir(parents=True)
    for name in ("b.txt", ".git/config", "c.txt", "a.txt"):
        (folder / name).write_text(OLD + name)
    follow(page, "Archive")
    page.set_input_files("[name=folder]", folder)
    press(page, "Add to the archive")
    shows(page, "These need a detail")
    assert page.locator("h3").all_inner_texts() == ["a.txt", "b.txt", "c.txt"]


def test_a_cancelled_add_says_so_once_it_has_stopped(page, server):
    long = "".join(f"{n}. Rule {n}\n\nA member pays {n} dollars within ten days.\n\n" for n in range(1, 9000))
    add(page, *(file(f"{n}.txt", f"{long}{n}") for n in range(12)))
    press(page, "Cancel")
    shows(page, "Adding was cancelled")
    assert [name for name in server.left() if name != "rules.db"] == []


def test_the_form_leads_back_to_waiting_files_and_offers_no_samples_once_a_file_is_kept(page):
    follow(page, "Archive")
    shows(page, "Add the samples")
    follow(page, "Compare files")
    add(page, file("a.txt", OLD), file("filing.txt", (FILINGS / "fees" / "brobot-21-004.txt").read_bytes()))
    shows(page, "These need a detail")
    follow(page, "Add files")
    shows(page, "1 file still needs a detail")
    assert "samples" not in page.inner_text("main")
    follow(page, "1 file still needs a detail")
    shows(page, "These need a detail")
    assert page.locator("h3").all_inner_texts() == ["a.txt"]
