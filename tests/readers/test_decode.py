import pytest

from regdiff.model.errors import RegdiffError
from regdiff.readers import read_source
from regdiff.readers.decode import decode

TEXT = "§ 4. The café’s “fee” – €5\nis due.\n"


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"])
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r", "\r\r\n"])
def test_every_way_of_saving_gives_one_text(encoding, line_end):
    text = TEXT + "Nothing more is owed. " * 10
    assert decode(text.replace("\n", line_end).encode(encoding)) == text


@pytest.mark.parametrize(
    ("data", "text"),
    [
        ("“a” “b” ".encode() + b"\xa7 4", "“a” “b” § 4"),
        (b"fee\x1a", "fee"),
        ("a\u2028b".encode(), "a\nb"),
        (b"\x93a\x9d", "“a\x9d"),
    ],
)
def test_oddities(data, text):
    assert decode(data) == text


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"", "empty"),
        (b"\xef\xbb\xbf \r\n", "empty"),
        (bytes(range(256)) * 4, "binary"),
        (TEXT.encode("utf-16")[:-1], "not whole UTF-16"),
    ],
)
def test_refusals_name_the_cause(data, cause):
    with pytest.raises(RegdiffError, match=cause):
        read_source(data)
