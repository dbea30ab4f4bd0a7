from regdiff.render.blackline import markdown


def test_a_change_is_quoted_under_its_citation(fees):
    written = markdown.blackline(fees)
    assert written.startswith("# Changes from old.txt to new.txt\n")
    first = written.partition("### 1. § 1\n")[2].partition("###")[0]
    assert "**Substantive**" in first
    assert "within <del>ten</del> <ins>five</ins> days." in first


def test_warnings_and_noise_are_in_the_document(twins):
    written = markdown.blackline(twins)
    assert "> **Warning:** " in written
    assert "\n## Noise\n" in written


def test_details_stand_side_by_side(editions):
    assert "| Submission | 23-118 | 25-036 |" in markdown.blackline(editions)
