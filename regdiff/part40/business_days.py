"""Business days by 17 CFR 40.1: all but Saturdays, Sundays and federal holidays in Washington, DC."""

from datetime import date, timedelta


def business_days(start: date, end: date) -> int:
    """From the start of one day to the start of another."""
    return len(_weekdays(start, end)) - len(holidays_between(start, end))


def holidays_between(start: date, end: date) -> list[date]:
    """The weekdays, from `start` and before `end`, that are no business days."""
    import holidays

    # The library's calendar for DC is the District's own: it adds Emancipation Day, on which federal offices open.
    federal = holidays.country_holidays("US", years=range(start.year, end.year + 1), categories=("government",))
    return [day for day in _weekdays(start, end) if day in federal or day == _inauguration(day.year)]


def _weekdays(start: date, end: date) -> list[date]:
    return [day for n in range((end - start).days) if (day := start + timedelta(n)).weekday() < 5]


def _inauguration(year: int) -> date | None:
    """By 5 U.S.C. 6103(c) it moves from a Sunday, but not from a Saturday."""
    day = date(year, 1, 20)
    return day + timedelta(day.weekday() == 6) if year % 4 == 1 else None
