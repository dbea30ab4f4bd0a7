"""Values as plain data, which cannot act when it is loaded: JSON, and after a zero byte any raw bytes.

The JSON is a list of records, each `[kind, field, ...]`, the whole value last. A field is a scalar, or `[n]` for the
nth record, which always stands earlier. So a value that is used twice is written once, and no input can make a cycle.
"""

import dataclasses
import json
from collections.abc import Callable, Iterable
from datetime import date
from operator import attrgetter
from types import ModuleType
from typing import Any

from regdiff.model.text import Place, Style

_SCALARS = frozenset((str, int, float, bool, type(None)))
_KEYS = _SCALARS | {date}
_BY_VALUE = (Place, Style, date)  # small, and made afresh for each run of text

_Fields = Callable[[Any], Iterable[Any]]


def values_in(*modules: ModuleType) -> list[type]:
    """The dataclasses and named tuples that these modules define."""
    return [
        each
        for module in modules
        for each in vars(module).values()
        if isinstance(each, type) and each.__module__ == module.__name__
        if dataclasses.is_dataclass(each) or issubclass(each, tuple)
    ]


def _fields_of(kind: type) -> _Fields:
    if not dataclasses.is_dataclass(kind):
        return iter
    names = [field.name for field in dataclasses.fields(kind) if field.init]
    return attrgetter(*names) if names[1:] else lambda value: [getattr(value, name) for name in names]


def _maker_of(kind: type) -> Callable[..., Any]:
    """Takes the fields in the order in which they are written, though the class may take some only by name."""
    fields = [field for field in dataclasses.fields(kind) if field.init] if dataclasses.is_dataclass(kind) else []
    if not any(field.kw_only for field in fields):
        return kind
    return lambda *values: kind(**{field.name: value for field, value in zip(fields, values, strict=True)})


def _dictionary(*fields: Any) -> dict[Any, Any]:
    """Keys are flat: the hash of tuples that share their parts can take for ever, or overflow the stack."""
    for key in fields[::2]:
        is_record = isinstance(key, tuple) or dataclasses.is_dataclass(key)
        if not _KEYS.issuperset(map(type, _fields_of(type(key))(key) if is_record else (key,))):
            raise ValueError("a key is not flat")
    return dict(zip(fields[::2], fields[1::2], strict=True))


class Codec:
    """Knows tuples, lists, dictionaries with flat keys, bytes, dates, styles and the `kinds` given, and no more."""

    def __init__(self, kinds: Iterable[type]) -> None:
        self._writers: dict[type, tuple[str, _Fields]] = {
            tuple: ("()", iter),
            list: ("[]", iter),
            dict: ("{}", lambda value: (each for pair in value.items() for each in pair)),
            date: ("date", lambda day: [day.isoformat()]),
            Style: ("Style", lambda style: [int(style)]),
        }
        self._makers: dict[str, Callable[..., Any]] = {
            "()": lambda *fields: fields,
            "[]": lambda *fields: list(fields),
            "{}": _dictionary,
            "date": date.fromisoformat,
            "Style": Style,
        }
        for kind in kinds:
            name = kind.__name__ if kind.__name__ not in self._makers else f"{kind.__module__}.{kind.__name__}"
            self._writers[kind], self._makers[name] = (name, _fields_of(kind)), _maker_of(kind)

    def encode(self, value: object) -> bytes:
        records: list[list[Any]] = []
        raw = bytearray()
        known: dict[object, list[int]] = {}

        def written(each: Any) -> list[int]:
            kind = type(each)
            key = (kind, each) if kind in _BY_VALUE else id(each)
            if key not in known:
                if kind is bytes:
                    records.append(["bytes", len(raw), len(raw) + len(each)])
                    raw.extend(each)
                else:
                    name, fields = self._writers[kind]
                    records.append([name, *[x if type(x) in _SCALARS else written(x) for x in fields(each)]])
                known[key] = [len(records) - 1]
            return known[key]

        written((value,))
        data = json.dumps(records, separators=(",", ":"), check_circular=False).encode() + b"\0" + raw
        for held in (records, known, raw):  # `written` refers to itself, so these would last until the next collection
            held.clear()
        return data

    def decode(self, data: bytes) -> Any:
        """Raises ValueError for anything that `encode` did not write."""
        text, _, raw = data.partition(b"\0")
        makers = self._makers | {"bytes": lambda start, end: raw[start:end]}
        made: list[Any] = []
        try:
            for name, *fields in json.loads(text):
                made.append(makers[name](*[made[x[0]] if type(x) is list else x for x in fields]))
            return made[-1][0]
        except (AttributeError, LookupError, TypeError, RecursionError) as error:
            raise ValueError(f"{type(error).__name__}: {error}") from error
