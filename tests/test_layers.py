"""Imports point only up the list in docs/architecture.md."""

import ast
import re

from tests.samples import ROOT


def test_no_stage_imports_a_later_one():
    table = (ROOT / "docs/architecture.md").read_text("utf-8").split("\n\n")[2]
    rows = [re.findall(r"`(\w+)", row.split("|")[1]) for row in table.splitlines()[2:]]
    rank = {name: n for n, names in enumerate(rows) for name in names} | {"version": -1}
    wrong = []
    for path in (ROOT / "regdiff").rglob("*.py"):
        own = path.relative_to(ROOT / "regdiff").parts[0].removesuffix(".py")
        for node in ast.walk(ast.parse(path.read_text("utf-8"))) if not own.startswith("__") else ():
            if isinstance(node, ast.ImportFrom) and (node.module or "").startswith("regdiff"):
                stages = node.module.split(".")[1:2] or [a.name for a in node.names if a.name in rank]
                wrong += [(path.name, stage) for stage in stages if rank[stage] > rank[own]]
    assert wrong == []
