import pytest

from regdiff.model.address import resolve
from regdiff.model.errors import RegdiffError

KNOWN = [
    "advisory",
    "advisory/3.C",
    "rule/LILEX/539.C",
    "rule/LILEX/539.C.3.b",
    "rule/LAPEX-BLEFEX/539.C",
    "table/539.C",
]


@pytest.mark.parametrize(
    ("typed", "address"),
    [
        ("lilex 539.c.3.b.", "rule/LILEX/539.C.3.b"),
        ("BLEFEX 539.C", "rule/LAPEX-BLEFEX/539.C"),
        ("Lilex Rule 539(C)", "rule/LILEX/539.C"),
        ("advisory 3.c", "advisory/3.C"),
        ("rule", "rule"),
    ],
)
def test_typed_addresses_are_forgiving(typed, address):
    assert resolve(typed, KNOWN) == address


def test_an_address_that_fits_several_gets_the_candidates():
    with pytest.raises(RegdiffError, match=r"rule/LILEX/539\.C, rule/LAPEX-BLEFEX/539\.C"):
        resolve("539.C", KNOWN)
