"""An event log as a table with a row for each visit of a case to an activity."""

from dataclasses import dataclass

from ogive.formats.tables.table import Table


@dataclass(frozen=True)
class Visits:
    layout: str

    def apply(self, table: Table) -> Table:
        raise NotImplementedError
