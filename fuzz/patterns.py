"""python -m fuzz.patterns

Times every regular expression in regdiff on repeated text, and lists those whose time grows faster than the text.
Each is tried with the methods that the source calls on it. Needs signals, so not Windows.
"""

import ast
import importlib
import re
import signal
import time
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from typing import Any

_ROOT = Path(__file__).resolve().parent.parent
_METHODS = frozenset("match fullmatch search findall finditer sub subn split".split())
_SHORT, _LONG = 1000, 8000  # characters
_NOTICED = 0.0007  # seconds on the short text; a linear pattern takes a tenth of this
_GROWTH = 24  # between linear, 8, and quadratic, 64
_PATIENCE = 1.0  # seconds
_UNITS = (*" \n\t1aA.-*", "a ", "A ", "1 ", "1.", "1,", "a.", "Aa ", "a, ", "a-", ". ", "(a)")


def patterns() -> Iterator[tuple[str, re.Pattern[Any], set[str]]]:
    """The place of each pattern, the pattern, and the methods called on it."""
    paths = [path for path in sorted(_ROOT.glob("regdiff/**/*.py")) if path.stem != "__main__"]
    everything = "".join(path.read_text(encoding="utf-8") for path in paths)
    for path in paths:
        source = path.read_text(encoding="utf-8")
        if not re.search(r"^import re$", source, re.M):
            continue
        name = ".".join(path.relative_to(_ROOT).with_suffix("").parts).removesuffix(".__init__")
        scope, tree = vars(importlib.import_module(name)), ast.parse(source)
        names = {node.value: ast.unparse(node.targets[0]) for node in tree.body if isinstance(node, ast.Assign)}
        for node in ast.walk(tree):
            if isinstance(node, ast.Call) and (call := re.fullmatch(r"re\.(\w+)", ast.unparse(node.func))):
                place, held = f"{path.relative_to(_ROOT)}:{node.lineno}", names.get(node, "?")
                calls = re.findall(rf"\b{re.escape(held)}\.(\w+)", source if held[0] == "_" else everything)
                flags = [ast.unparse(a) for a in (*node.args[1:], *(k.value for k in node.keywords))]
                flag = next((each for each in flags if re.fullmatch(r"(re\.[A-Z]+[ |]*)+", each)), "0")
                try:
                    if call[1] in _METHODS or call[1] == "compile":
                        pattern = re.compile(eval(ast.unparse(node.args[0]), scope), eval(flag, scope))
                        yield place, pattern, _METHODS & {call[1], *calls} or {"search"}
                except NameError:
                    print(f"{place}: built at run time; read it")


def _pumps(source: str) -> Iterator[tuple[str, str]]:
    """An opening, and a unit to repeat, from the pattern's own words and signs."""
    bare = re.sub(r"\(\?P?[<=!:i]*(?:\w+>)?|\\[a-zA-Z]|\{[\d,]+\}", " ", source)
    words = list(dict.fromkeys(re.findall(r"[A-Za-z]{2,}", bare)))[:12]
    signs = list(dict.fromkeys(re.findall(r"[^\w\s]", bare)))[:20]
    for opening in ("", "1", "a", "A", *signs, *words, *(word + " " for word in words)):
        yield from ((opening, unit) for unit in _UNITS)
    for token in (*signs, *words, *("<" + word for word in words), "<!--a-->"):
        yield from (("", token + tail) for tail in ("", " ", "a", "1", " a ", "\n"))


def _give_up(*_: object) -> None:
    raise TimeoutError


def _seconds(pattern: re.Pattern[Any], method: str, opening: str, unit: str, size: int) -> float:
    text = opening + unit * (size // len(unit)) + "\x01!"
    subject = text.encode() if isinstance(pattern.pattern, bytes) else text
    call = getattr(pattern, method if method in ("match", "fullmatch", "search") else "findall")
    start = time.thread_time()
    signal.setitimer(signal.ITIMER_VIRTUAL, _PATIENCE)
    with suppress(TimeoutError):
        call(subject)
    signal.setitimer(signal.ITIMER_VIRTUAL, 0)
    return time.thread_time() - start


def main() -> None:
    signal.signal(signal.SIGVTALRM, _give_up)
    found = list(patterns())
    for place, pattern, methods in found:
        for trial in ((method, *pump) for method in sorted(methods) for pump in _pumps(str(pattern.pattern))):
            if (short := _seconds(pattern, *trial, _SHORT)) > _NOTICED:
                long = _seconds(pattern, *trial, _LONG)
                if long > min(_GROWTH * short, _PATIENCE / 2):
                    print(f"{place}: {long:.2f} s for {trial}: {pattern.pattern!r}", flush=True)
                    break
    print(f"{len(found)} patterns timed")


if __name__ == "__main__":
    main()
