"""Characters that were damaged on the way, and can be mended without judging any word."""

import bisect
import functools
import itertools
import re
import unicodedata
from collections.abc import Callable, Iterable

from regdiff.model.blocks import Block, Repair, map_runs
from regdiff.model.text import Run, Runs, Style, plain, substitute

# What the bytes 0x80 to 0xBF, which continue a UTF-8 sequence, look like when read as cp1252 or Latin-1.
_CONTINUATION = "[\x80-\xbf€‚ƒ„…†‡ˆ‰Š‹ŒŽ‘’“”•–—˜™š›œžŸ]"


@functools.lru_cache(maxsize=1024)
def _decoded_again(text: str) -> str:
    import ftfy

    # The last byte of a closing quote has no character in cp1252, and is often dropped or replaced.
    return "”" if text in ("â€", "â€\ufffd") else ftfy.fix_encoding(f" {text} ").strip(" ")


_REPAIRS: tuple[tuple[str, re.Pattern[str], Callable[[str], str]], ...] = (
    ("mojibake", re.compile(f"(?:[ÂÃÄÅÎÏ]{_CONTINUATION}|[âï]{_CONTINUATION}{{2}})+|â€\ufffd?"), _decoded_again),
    ("ligature", re.compile("[\ufb00-\ufb06]"), lambda text: unicodedata.normalize("NFKC", text)),
    ("combining accent", re.compile("[^\\W\\d][\u0300-\u036f]+"), lambda text: unicodedata.normalize("NFC", text)),
    ("soft hyphen", re.compile("\xad(?:\n|(?=.))"), lambda text: ""),
    (
        "invisible character",
        re.compile("[\x00-\x08\x0e-\x1f\x7f-\x9f\u200b-\u200f\u202a-\u202e\u2060-\u2069\ufeff\ufffe\uffff]+"),
        lambda text: "",
    ),
)
_SUPERSCRIPTS = str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹")
_SUSPECT = re.compile("[^\t\n -~“”‘’–—§]")


def mend_characters(blocks: Iterable[Block], repairs: list[Repair]) -> list[Block]:
    def mend(runs: Runs) -> Runs:
        text = plain(runs)
        if not (text.isascii() and text.isprintable()) and _SUSPECT.search(text):
            for name, pattern, mended in _REPAIRS:
                runs = _apply(runs, name, pattern, mended, repairs)
        return _with_powers(runs) if len(runs) > 1 else runs

    return [map_runs(block, mend) for block in blocks]


def _with_powers(runs: Runs) -> Runs:
    """Writes raised digits that follow a digit as superscripts, or 10² would read as 102."""
    kept = list(runs)
    for n, (before, run) in enumerate(itertools.pairwise(runs), 1):
        if before.text[-1:].isdigit() and run.style & ~before.style & Style.RAISED:
            kept[n] = Run(run.text.translate(_SUPERSCRIPTS), run.style, run.place)
    return runs if kept == list(runs) else tuple(kept)


def _apply(
    runs: Runs, name: str, pattern: re.Pattern[str], mended: Callable[[str], str], repairs: list[Repair]
) -> Runs:
    ends = list(itertools.accumulate(len(run.text) for run in runs))

    def replacement(match: re.Match[str]) -> str:
        text = mended(match[0])
        if text != match[0]:
            # The record holds the whole word, since one character says little and may not even show.
            head = match.string[max(match.start() - 20, 0) : match.start()].rpartition(" ")[2]
            tail = match.string[match.end() : match.end() + 20].partition(" ")[0]
            place = runs[bisect.bisect_right(ends, match.start())].place
            repairs.append(Repair(name, head + match[0] + tail, head + text + tail, place))
        return text

    return substitute(runs, pattern, replacement)
