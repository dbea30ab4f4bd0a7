"""A number as its cell's format shows it."""

import re
from datetime import datetime, timedelta
from decimal import ROUND_HALF_UP, Context, Decimal
from functools import lru_cache

from regdiff.model.prose import MONTHS, WEEKDAYS

# The formats that a workbook names by number alone (ECMA-376, 18.8.30), as they show in the United States.
BUILT_IN = {
    1: "0", 2: "0.00", 3: "#,##0", 4: "#,##0.00", 5: "$#,##0;($#,##0)", 6: "$#,##0;($#,##0)",
    7: "$#,##0.00;($#,##0.00)", 8: "$#,##0.00;($#,##0.00)", 9: "0%", 10: "0.00%", 11: "0.00E+00",
    14: "m/d/yyyy", 15: "d-mmm-yy", 16: "d-mmm", 17: "mmm-yy", 18: "h:mm AM/PM", 19: "h:mm:ss AM/PM", 20: "h:mm",
    21: "h:mm:ss", 22: "m/d/yyyy h:mm", 37: "#,##0;(#,##0)", 38: "#,##0;(#,##0)", 39: "#,##0.00;(#,##0.00)",
    40: "#,##0.00;(#,##0.00)", 44: "$#,##0.00;$(#,##0.00);$-", 45: "mm:ss", 46: "[h]:mm:ss",
}  # fmt: skip
_TOKEN = re.compile(
    r'"[^"]*"|[\\_*].|\[[^\[\]]*\]|general|am/pm|[0#?.][0#?,.]*(?:e[-+]0+)?|y+|m+|d+|h+|s+|.', re.I | re.S
)
_CONDITION = re.compile(r"\[(<=|>=|<>|<|>|=)(-?\d+(?:\.\d+)?)\]")
_SIGNS = {"<": (-1,), "<=": (-1, 0), "=": (0,), ">=": (0, 1), ">": (1,), "<>": (-1, 1)}
_DIGITS = re.compile(r"\.?[0#?]")
_EXACT = Context(prec=700, rounding=ROUND_HALF_UP)  # digits: the largest double, with more decimals than a format has


def shown(value: float, code: str, epoch: datetime) -> str:
    """A format that is not understood, such as a fraction, gives the plain number."""
    number = Decimal(f"{value:.15g}")  # a spreadsheet keeps 15 digits
    tokens, signed = _section(number, code)
    try:
        if any(token[0].lower() in "ymdhs" for token in tokens):
            return _date(epoch + timedelta(seconds=round(value * 86400)), value, tokens)
        if sum(bool(_DIGITS.match(token)) for token in tokens) <= 1:
            scaled = abs(number).scaleb(2 * tokens.count("%"))
            return "-" * (signed and number < 0) + "".join(_piece(scaled, token) for token in tokens).strip()
    except (ArithmeticError, ValueError):
        pass
    return _general(number)


def unshown(value: float, code: str, epoch: datetime) -> str:
    """The stored value, where its format hides a part of it: digits, the sign, the day or the time. Otherwise ""."""
    if not code or code.lower() == "general":
        return ""
    text, number = shown(value, code, epoch), Decimal(f"{value:.12g}")  # further digits are the dust of arithmetic
    units = {token.strip("[")[0].lower() for token in _section(number, code)[0] if re.match(r"(?i)\[?h|[ymds]", token)}
    if not units:
        digits = re.sub(r"\D", "", _general(number)).strip("0")
        hides_sign = value < 0 and text == shown(-value, code, epoch)
        return _general(number) if hides_sign or digits not in re.sub(r"\D", "", text) else ""
    try:
        moment = epoch + timedelta(seconds=round(value * 86400))
    except OverflowError:
        return ""
    hides_day = value >= 1 and not units >= {"y", "m", "d"} and "[h" not in code.lower()
    hides_time = ((moment.hour or moment.minute) and "h" not in units) or (moment.second and "s" not in units)
    stored = moment.isoformat(" ").removesuffix(" 00:00:00") if value >= 1 else moment.time().isoformat()
    return stored if hides_day or hides_time else ""


@lru_cache(maxsize=256)
def _sections(code: str) -> list[list[str]]:
    sections: list[list[str]] = [[]]
    for token in _TOKEN.findall(code or "General"):
        if token == ";":
            sections.append([])
        else:
            sections[-1].append(token)
    return sections


def _section(number: Decimal, code: str) -> tuple[list[str], bool]:
    """The part of a format that applies, and whether it leaves the minus sign to be added."""
    sections = _sections(code)
    if _CONDITION.search(code):
        for tokens in sections:
            test = _CONDITION.search("".join(tokens))
            if not test or number.compare(Decimal(test[2])) in _SIGNS[test[1]]:
                return tokens, True
        return ["General"], True
    if number < 0 and sections[1:]:
        return sections[1], False
    return sections[2 if number == 0 and sections[2:] else 0], True


def _general(number: Decimal) -> str:
    return f"{number.normalize():f}"


def _piece(number: Decimal, token: str) -> str:
    if token.lower() in ("general", "@"):
        return _general(number)
    if not _DIGITS.match(token):
        return _literal(token)
    pattern, _, power = token.lower().partition("e")
    whole, _, decimals = pattern.rstrip(",").partition(".")
    exponent = number.adjusted() if power and number else 0
    thousands = len(pattern) - len(pattern.rstrip(","))
    rounded = number.scaleb(-exponent - 3 * thousands).quantize(Decimal(1).scaleb(-len(decimals)), context=_EXACT)
    head, _, tail = format(rounded, ",f" if "," in whole else "f").partition(".")
    tail = tail.rstrip("0").ljust(decimals.count("0"), "0")
    return head.lstrip("0").zfill(whole.count("0")) + f".{tail}" * bool(tail) + f"E{exponent:+03}" * bool(power)


def _literal(token: str) -> str:
    if token.startswith("[$"):
        return token[2:-1].partition("-")[0]
    if len(token) == 1:
        return token
    return {'"': token[1:-1], "\\": token[1:], "_": " ", "*": "", "[": ""}.get(token[0], token)


def _date(moment: datetime, days: float, tokens: list[str]) -> str:
    codes = [token.lower() for token in tokens]
    hour = (moment.hour % 12 or 12) if "am/pm" in codes else moment.hour
    month, day = MONTHS[moment.month - 1], WEEKDAYS[moment.weekday()]
    names = {"yy": f"{moment.year % 100:02}", "yyyy": str(moment.year), "mmm": month[:3], "mmmm": month}
    names |= {"ddd": day[:3], "dddd": day, "am/pm": "AM" if moment.hour < 12 else "PM"}
    names |= dict.fromkeys(("[h]", "[hh]"), str(round(days * 86400) // 3600))
    pieces = []
    for n, code in enumerate(codes):
        # "m" is the minute after an hour or before seconds, and else the month.
        timed = any(c.strip("[]") in ("h", "hh") for c in codes[max(n - 2, 0) : n]) or {"s", "ss"} & {*codes[n : n + 3]}
        count = {"m": moment.minute if timed else moment.month, "d": moment.day, "h": hour, "s": moment.second}
        pieces.append(
            names.get(code) or (f"{count[code[0]]:0{len(code)}}" if code[0] in count else _literal(tokens[n]))
        )
    return "".join(pieces).strip()
