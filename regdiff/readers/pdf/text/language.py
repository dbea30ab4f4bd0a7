"""Whether the characters that a page's fonts give can be what the page shows."""

import re
from operator import add

from regdiff.readers.pdf.drawing import Drawing

# The commonest pairs of letters. They are three quarters of English, over half of its neighbours, and a fifth of
# letters that a font has shifted or shuffled.
_PAIRS = frozenset(
    """th he in er an re on at en nd ti es or te of ed is it al ar st to nt ng se ha as ou io le ve co me de hi ri ro ic
    ne ea ra ce li ch ll be ma si om ur ca el ta la ns di fo ho pe ec pr no ct us ac ot il tr ly nc et ut ss so rs un lo
    wa ge ie wh ee wi em ad ol rt po we na ul ni ts mo ow pa im mi ai sh ir su id os iv ia am fi ci vi pl ig tu ev ld ry
    mp fe bl ab gh ty op wo sa ay ex ke fr oo av ag if ap gr od bo sp rd do uc bu ei ov by rm ep tt oc fa
    ef cu""".split()
)
_LANGUAGE = 0.42  # of a font's pairs
_FEWEST = 20  # pairs, below which an abbreviation or two would decide
_SAMPLE = 30  # words of each font
# Latin letters, and what a wrong map puts in their place. Figures, usual punctuation and other scripts say nothing.
_LETTERS = re.compile(r"[a-z!\"#&+;<>?@\\^`{|}~\xa1-\u024f\ue000-\uefff]{2,}")
_LOST_FIGURE = re.compile(r"[\W\d]*\ufffd[\W\d]*")


def is_doubtful(drawing: Drawing) -> bool:
    """Whether some font's text is no language. Codes and symbols are none either, so only OCR can settle it."""
    for passages in drawing.by_font.values():
        words = " ".join(passages).split()
        sample = _LETTERS.findall(" ".join(dict.fromkeys(words[:: len(words) // _SAMPLE + 1])).lower())
        pairs = [pair for word in sample for pair in map(add, word, word[1:])]
        if len(pairs) >= _FEWEST and sum(map(_PAIRS.__contains__, pairs)) < _LANGUAGE * len(pairs):
            return True
    return False


def lacks_words(drawing: Drawing) -> bool:
    """Whether a figure or a whole word has no characters. A bullet or a ligature is not worth a page's exact text."""
    if not drawing.unmapped:
        return False
    baseline = None
    for word in drawing.words:
        is_bullet = len(word.text) == 1 and word.baseline != baseline
        if not is_bullet and (word.spaced or len(word.text) > 1) and _LOST_FIGURE.fullmatch(word.text):
            return True
        baseline = word.baseline
    return drawing.unmapped * 10 > sum(len(word.text) for word in drawing.words)
