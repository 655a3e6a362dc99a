"""An arrival process's settings: a row above the plots, and a form that unfolds beside them."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import partial
from typing import Any

from PySide6.QtWidgets import QCheckBox, QFormLayout, QGridLayout, QWidget

from ogive.core.arrivals.calendar import WEEKDAYS
from ogive.core.arrivals.fitting import METHODS
from ogive.core.errors import OgiveError
from ogive.core.wording import parse_clock_time, parse_number, parse_numbers
from ogive.gui.widgets.basics import Choice, boxed, column, fold_button, plain_tip, row
from ogive.gui.widgets.fields import Field
from ogive.gui.widgets.form import row_title
from ogive.gui.workspace import Workspace
from ogive.project.arrivals.source import Source
from ogive.project.state import Arrivals
from ogive.views.arrivals import settings


class Settings(QWidget):
    """`change` takes an undo label and the fields to change. The page lays out `more`."""

    def __init__(self, workspace: Workspace, change: Callable[..., bool], delete: QWidget) -> None:
        super().__init__()
        self._change, self._item = change, Arrivals("", "")
        field = partial(Field, workspace)
        self.name = field("Name", lambda text: change("rename", name=text.strip()))
        self.unit = field("Unit of time", lambda text: change("set the unit", unit=text.strip()))
        self.counts = Choice(
            "Counts",
            lambda: change("choose the counts", counts=self.counts.value or None, rates=()),
        )
        self.cycle = Choice("Cycle", lambda: self._set_calendar(cycle=self.cycle.value))
        self.length = field(
            "Cycle’s length", lambda text: self._set_calendar(length=parse_number(text))
        )
        self.opens, self.closes = (
            field(name, partial(self._set_hour, name)) for name in ("opens", "closes")
        )
        self.weekdays = [QCheckBox(day) for day in WEEKDAYS]
        self.method = Choice(
            "Method", lambda: change("change the method", method=self.method.value)
        )
        self.overlays = {method: QCheckBox(words[0]) for method, words in METHODS.items()}
        self.interval = field(
            "Interval",
            self._set_interval,
            "The length of the rate table’s steps and of the observed bars",
        )
        self.cycles = field(
            "Nested cycles",
            partial(self._set_lengths, "cycles"),
            "Their lengths, counting open time only; each a multiple of the next",
        )
        self.periods = field(
            "Periods",
            partial(self._set_lengths, "periods"),
            "The sine waves’ lengths, counting open time only; 0 for none",
        )
        self.degree = field(
            "Degree",
            self._set_degree,
            "0 is level, 1 rises or falls, and each one more adds a bend",
        )
        self.volume = field(
            "Random volume",
            self._set_volume,
            "A random volume: how much busier or quieter a whole day typically is (an sd). "
            "0 gives a Poisson process.",
        )
        for automatic in (self.interval, self.cycles, self.periods, self.degree):
            automatic.setPlaceholderText("automatic")
        for box in self.weekdays:
            box.clicked.connect(
                lambda: self._set_calendar(
                    weekdays=tuple(i for i, day in enumerate(self.weekdays) if day.isChecked())
                )
            )
        self._lay_out(delete)

    def _lay_out(self, delete: QWidget) -> None:
        self._hours = boxed(row(self.opens, "to", self.closes))
        self._days = _grid(self.weekdays, 4)
        self._overlays = _grid(list(self.overlays.values()), 2)
        self._also = boxed(column("Compare with", self._overlays))
        for method, box in self.overlays.items():
            box.setToolTip(plain_tip(METHODS[method][1]))
        folded = {
            "Name": self.name,
            "Unit of time": self.unit,
            "Cycle length": self.length,
            "Open": self._hours,
            "": self._days,
            "Cycle lengths": self.cycles,
            "Wave lengths": self.periods,
            "Trend degree": self.degree,
            "Days vary ± %": self.volume,
        }
        self._form = _form(folded, max(map(self.fontMetrics().horizontalAdvance, folded)))
        self._form.addRow(self._also)
        digit = self.fontMetrics().horizontalAdvance("0")
        self.more = boxed(column(self._form, row(delete, None), None))
        self.more.setFixedWidth(34 * digit)
        self.fold = fold_button(
            "More options", self.more, "The name, opening hours, busy and quiet days, other methods"
        )
        self.interval.setFixedWidth(11 * digit)
        self.counts.setMaximumWidth(24 * digit)
        self._counts_row = boxed(row("Counts", self.counts))
        first = "Repeats", self.cycle, "Method", self.method, "Step length", self.interval
        self.setLayout(row(self._counts_row, *first, self.fold, None))
        for choice in (self.cycle, self.method):
            choice.currentIndexChanged.connect(partial(self._unfold_for, choice))

    def _unfold_for(self, choice: Choice, _: int) -> None:
        """These choices bring fields of their own."""
        if choice.value in ("custom", "multiresolution", "eptmp"):
            self.fold.setChecked(True)

    @property
    def overlaid(self) -> tuple[str, ...]:
        return tuple(method for method, box in self.overlays.items() if box.isChecked())

    def show_source(self, source: Source, interval: float | None) -> None:
        self._item = item = source.item
        calendar = item.calendar
        options = settings.options(source)
        self.counts.offer(options.counts, item.counts or "")
        self.cycle.offer(options.cycles, calendar.cycle)
        self.method.offer(options.methods, item.method)
        said = settings.texts(source, interval)
        texts = {
            self.name: item.name,
            self.unit: item.unit,
            self.length: said.length,
            self.opens: said.opens,
            self.closes: said.closes,
            self.interval: said.interval,
            self.cycles: said.cycles,
            self.periods: said.periods,
            self.degree: said.degree,
            self.volume: said.volume,
        }
        for field, text in texts.items():
            field.show_text(text, item.id)
        self.length.setToolTip(said.length_tip)
        for index, box in enumerate(self.weekdays):
            box.setChecked(index in calendar.weekdays)
        for method, box in self.overlays.items():
            box.setEnabled(method != item.method)
        rows = settings.rows(source)
        visible = {
            self.unit: rows.unit,
            self.length: rows.length,
            self._days: rows.weekdays,
            self.cycles: rows.cycles,
            self.periods: rows.periods_and_degree,
            self.degree: rows.periods_and_degree,
            self._also: rows.overlays,
        }
        for widget, shown in visible.items():
            self._form.setRowVisible(widget, shown)
        self._counts_row.setVisible(rows.counts)

    def _set_calendar(self, **changes: Any) -> bool:
        calendar = replace(self._item.calendar, **changes)
        if changes.get("cycle") == "custom":
            quarter = float(f"{(calendar.closes - calendar.opens) / 4:.2g}")
            calendar = replace(calendar, length=2 if calendar.dated else quarter)
        if "cycle" in changes and not self._item.rates:
            return self._change("change the calendar", calendar=calendar, interval=None)
        return self._change("change the calendar", calendar=calendar)

    def _time(self, text: str) -> float:
        return parse_clock_time(text) if self._item.calendar.dated else parse_number(text)

    def _set_hour(self, name: str, text: str) -> bool:
        """A closing time at or before the opening is on the next day."""
        calendar = replace(self._item.calendar, **{name: self._time(text)})  # type: ignore[arg-type]
        closes = (
            calendar.opens + ((calendar.closes - calendar.opens) % 24 or 24)
            if calendar.dated
            else calendar.closes
        )
        return self._set_calendar(opens=calendar.opens, closes=closes)

    def _set_interval(self, text: str) -> bool:
        if (interval := self._time(text)) <= 0:
            raise OgiveError("The interval must be above 0.")
        return self._change("change the interval", interval=interval)

    def _set_lengths(self, name: str, text: str) -> bool:
        return self._change(
            f"set the {name}",
            **{name: tuple(filter(None, parse_numbers(text))) if text.strip() else None},
        )

    def _set_degree(self, text: str) -> bool:
        return self._change(
            "set the degree", degree=round(parse_number(text)) if text.strip() else None
        )

    def _set_volume(self, text: str) -> bool:
        if not 0 <= (percent := parse_number(text.strip().rstrip("%") or "0")) <= 300:
            raise OgiveError("The random volume must be from 0 to 300%.")
        return self._change(
            "set the random volume", volume_cv=round(percent / 100, 6), volume_from_log=False
        )


def _form(rows: Mapping[str, QWidget], title_width: int) -> QFormLayout:
    """A row without a title spans the form."""
    form = QFormLayout()
    form.setContentsMargins(0, 0, 0, 0)
    for title, widget in rows.items():
        if title:
            form.addRow(row_title(title, title_width), widget)
        else:
            form.addRow(widget)
    return form


def _grid(boxes: list[QCheckBox], across: int) -> QWidget:
    grid = QGridLayout()
    grid.setContentsMargins(0, 0, 0, 0)
    grid.setSpacing(2)
    for index, box in enumerate(boxes):
        grid.addWidget(box, index // across, index % across)
    return boxed(grid)
