"""What is tracked, and under which reviewer, where the words alone do not tell."""

import pytest

from tests.readers.word import p
from tests.render.redline.files import marks, package, settled, tracked
from tests.samples import parsed

FEE, RECORDS, AUDIT = "A member pays the fee in ten days.", "Records are kept for five years.", "The Board may audit."


def math(words):
    return f"<m:r><m:t>{words}</m:t></m:r>"


def power(exponent, rest):
    return f"<m:sSup><m:e>{math('r')}</m:e><m:sup>{math(exponent)}</m:sup></m:sSup>{math(rest)}"


def bracketed(opener):
    return f'<m:d><m:dPr><m:begChr m:val="{opener}"/></m:dPr><m:e>{math("n")}</m:e></m:d>'


@pytest.mark.parametrize("forms", [(power("n-1", ""), power("n", "-1")), (bracketed("("), bracketed("["))])
def test_an_equation_with_the_same_letters_grouped_otherwise_is_tracked(forms):
    old, new = (package(p("The price is ", f"<m:oMath>{each}</m:oMath>")) for each in forms)
    made = tracked(old, new)
    assert [kind for kind, _ in marks(made)] == ["del", "ins"]
    assert parsed(settled(made, accept=False)).text() == parsed(old).text()
