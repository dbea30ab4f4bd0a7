"""What the page of any table shows: each edition's grid, and the history of each cell that has changed."""

from dataclasses import dataclass
from datetime import date

from regdiff.model.cells import CellEvent, CellHistory, CellTable, Identity
from regdiff.render.site import figures
from regdiff.render.tables import phrases


@dataclass(frozen=True, slots=True)
class Story:
    """A cell through time. `first` is its text in the first known table, if it had one."""

    id: str
    name: str
    first: str | None
    events: list[CellEvent]
    chart: figures.Chart | None


@dataclass(frozen=True, slots=True)
class Box:
    """A position in an edition. `change` is what that edition did to it."""

    text: str
    story: Story | None = None
    change: CellEvent | None = None


class CellPage:
    """`end` is the day of the last edition of the table's text, to which the charts run."""

    def __init__(self, history: CellHistory, end: date) -> None:
        self.history, self.table = history, history.table
        self.occasions = phrases.occasions(history.events)
        start = history.editions[0].effective or end
        # An edition that only restates the one before is not printed again.
        steps = zip((None, *history.editions), history.editions[:-1], strict=False)
        self.earlier = [
            now
            for was, now in steps
            if not was or phrases.lines(was) != phrases.lines(now) or was.columns != now.columns
        ]
        # A table that an amendment added has its first cells as events; they start each history, and are none.
        first = {cell.identity: cell.text for cell in history.editions[0].cells}
        told: dict[Identity, list[CellEvent]] = {}
        for event in history.events:
            if event.identity and (event.effective > start or event.old):
                told.setdefault(event.identity, []).append(event)
        # The latest edition that has a cell gives its name and its place in the list.
        cells = {cell.identity: cell for table in history.editions for cell in table.cells}
        order = dict.fromkeys((*(cell.identity for cell in history.editions[-1].cells), *told))
        self.stories: dict[Identity, Story] = {}
        for n, key in enumerate((key for key in order if key in told), 1):
            last = cells.get(key) or told[key][-1]
            states = [(start, first.get(key)), *((event.effective, event.new) for event in told[key])]
            gaps = [(e.not_before, e.effective) for e in told[key] if e.not_before and not e.exact]
            name = phrases.cell_name(last.row, last.column)
            self.stories[key] = Story(f"cell-{n}", name, first.get(key), told[key], figures.draw(states, gaps, end))

    def unseen(self, table: CellTable) -> list[CellEvent]:
        """An edition's changes that have no cell in its grid: what it deleted, and names and headings."""
        return [e for e in self.history.events if e.effective == table.effective and not (e.identity and e.new)]

    def rows(self, table: CellTable) -> list[tuple[phrases.Line, list[Box]]]:
        lines = phrases.lines(table)
        boxes = [[Box("")] * len(table.columns) for _ in lines]
        for cell in table.cells:
            story = self.stories.get(cell.identity)
            own = [event for event in story.events if event.effective == table.effective] if story else []
            boxes[cell.y][cell.x] = Box(cell.text, story, own[-1] if own else None)
        return list(zip(lines, boxes, strict=True))
