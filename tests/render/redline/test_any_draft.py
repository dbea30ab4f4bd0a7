import os

import pytest

from tests.render.redline.drafts import drafts
from tests.render.redline.files import assert_sound, compared, content, part, settled, tracked, unzipped

SEEDS = range(int(os.environ.get("REGDIFF_DRAFTS", 150)))


@pytest.mark.parametrize("seed", SEEDS)
def test_accepting_gives_the_new_file_and_rejecting_the_old_with_its_formatting_and_numbers(seed):
    old, new = drafts(seed)
    made = tracked(old, new)
    assert_sound(made)
    for source, accept in ((old, False), (new, True)):
        result = settled(made, accept=accept)
        assert content(result) == content(source)
        assert compared(source, result).new.text() == compared(source, result).old.text()
        assert "".join(part(result, "footer").itertext()) == "".join(part(source, "footer").itertext())
    assert unzipped(made)["word/styles.xml"] == unzipped(new)["word/styles.xml"]


@pytest.mark.parametrize("seed", SEEDS[:20])
def test_a_file_against_itself_comes_back_as_it_was(seed):
    _, new = drafts(seed)
    assert unzipped(tracked(new, new)) == unzipped(new)
