"""Dates as filings write them."""

import re
from collections.abc import Iterator
from datetime import date
from typing import NamedTuple

from regdiff.model.prose import WEEKDAYS

_MONTHS = "jan feb mar apr may jun jul aug sep oct nov dec".split()
_MONTH = (
    r"(?:jan|feb)(?:r?uary)?|mar(?:ch)?|apr(?:il)?|may|june?|july?|aug(?:ust)?|(?:sept?|nov|dec)(?:ember)?|oct(?:ober)?"
)
_WEEKDAY = "|".join(WEEKDAYS) + r"|(?:Mon|Tues?|Wed|Thu(?:rs?)?|Fri|Sat|Sun)\.?"
_DATE = re.compile(
    rf"""\b(?:(?P<weekday>{_WEEKDAY}),?\ )?(?:
        (?P<month>{_MONTH})\.?\ ?(?P<day>\d\d?)(?:st|nd|rd|th)?(?:\ ?,\ ?|\ )(?P<year>\d{{4}})
      | (?P<day_first>\d\d?)\ (?P<month_second>{_MONTH}),?\ (?P<year_third>\d{{4}})
      | (?P<m>\d\d?)/(?P<d>\d\d?)/(?P<y>\d{{4}}|\d\d)
      | (?P<iso>\d{{4}}-\d\d-\d\d)
    )(?!\d)(?:\ \((?:a\ )?(?P<weekday_after>{_WEEKDAY})\))?""",
    re.I | re.X,
)
_YEARLESS = re.compile(
    rf"\b(?P<first>{_MONTH}) \d\d?(?=(?:(?:,|,? and| through| to| until) (?P<last>{_MONTH}) \d\d?){{1,9}}"
    r", (?P<year>\d{4}))",
    re.I,
)


class Mention(NamedTuple):
    """A date in a text. `weekday` is the day of the week that the text gives it, if it gives one."""

    date: date
    start: int
    end: int
    weekday: str | None


def mentions(text: str) -> Iterator[Mention]:
    for found in _DATE.finditer(text):
        given = (found["weekday"] or found["weekday_after"] or "")[:3].capitalize()
        weekday = next((name for name in WEEKDAYS if name[:3] == given), None)
        try:
            yield Mention(_date(found), found.start(), found.end(), weekday)
        except ValueError:
            continue  # no such day


def with_years(text: str) -> str:
    """In "May 1 and June 2, 2031" the first date has its year from the second."""

    def dated(found: re.Match[str]) -> str:
        first, last = (_MONTHS.index(found[name][:3].casefold()) for name in ("first", "last"))
        return f"{found[0]}, {int(found['year']) - (first > last)}"

    return _YEARLESS.sub(dated, text)


def first_date(text: str) -> date | None:
    return next((mention.date for mention in mentions(text)), None)


def _date(found: re.Match[str]) -> date:
    if found["iso"]:
        return date.fromisoformat(found["iso"])
    if found["y"]:
        return date(int(found["y"]) + 2000 * (len(found["y"]) == 2), int(found["m"]), int(found["d"]))
    month = _MONTHS.index((found["month"] or found["month_second"])[:3].lower()) + 1
    return date(int(found["year"] or found["year_third"]), month, int(found["day"] or found["day_first"]))
