"""What the library's archive answers about tables."""

from abc import ABC, abstractmethod
from datetime import date

from regdiff.history.editions.timelines import Timelines
from regdiff.history.questions.cells import CellHistories
from regdiff.history.questions.tables import TableHistory
from regdiff.history.store.files import Files
from regdiff.model.blocks import Notice
from regdiff.model.cells import CellEvent, CellHistory, CellTable, ListedTable
from regdiff.model.protocols import EVERYTHING, Event, Filter, ProtocolTable, Timings, Window


class TableQuestions(ABC):
    warnings: list[Notice]
    _files: Files

    @property
    @abstractmethod
    def _timelines(self) -> Timelines: ...

    def table_list(self) -> list[ListedTable]:
        """Every table that any text has held."""
        return CellHistories(self._timelines).listed

    def cells(self, table: str, as_of: date | None = None) -> list[CellTable]:
        """A table on a day, or the latest. `table` is words of its heading; those of a series give all its tables."""
        return CellHistories(self._timelines).on(table, as_of)

    def cell_log(self, table: str) -> list[CellEvent]:
        """Each change to a cell of a table, or of a series' tables, oldest first."""
        histories = self.cell_histories(table)
        self.warnings += dict.fromkeys(notice for history in histories for notice in history.warnings)
        return sorted((event for history in histories for event in history.events), key=lambda event: event.effective)

    def cell_histories(self, table: str | None = None) -> list[CellHistory]:
        """The editions and events of a table, of a series' tables, or of all."""
        return CellHistories(self._timelines).histories(table)

    def table(self, as_of: date | None = None, *, rule: str | None = None, only: Filter = EVERYTHING) -> ProtocolTable:
        """The protocol table on a day, or the latest. `rule` picks one table among several."""
        return self._tables(rule).table(as_of, only)

    def tables(self, rule: str | None = None) -> list[ProtocolTable]:
        """Each edition of the protocol table, oldest first."""
        return self._tables(rule).tables()

    def table_log(self, *, rule: str | None = None, only: Filter = EVERYTHING) -> list[Event]:
        """Each change to a cell, oldest first, with its basis."""
        return self._tables(rule).events(only, self.warnings)

    def timings(self, as_of: date | None = None, *, rule: str | None = None, only: Filter = EVERYTHING) -> Timings:
        """Each protocol's wait windows on a day, or the latest."""
        return self._tables(rule).timings(as_of, only)

    def windows(self, rule: str | None = None) -> list[Window]:
        """Each wait window that the rule has set, with its dates."""
        return self._tables(rule).windows()

    def _tables(self, rule: str | None) -> TableHistory:
        return TableHistory(self._timelines, self._files, rule)
