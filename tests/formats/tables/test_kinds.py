import numpy as np
import pytest

from ogive.formats.tables.kinds import holds_misread_values, likely_kind
from ogive.formats.tables.table import Column

NAMES = {
    "duration": [
        *("queue_s", "Service", "Station 01 cycle", "minutes per call", "Bearbeitungszeit"),
        *("number of days", "downtime", "orders lead time", "Time (min/item)"),
    ],
    "count": ["Qty_Rejected", "accidents", "calls in an hour", "customers waiting", "Acuity"],
    "": ["calls per hour", "items/h", "day of week", "service level", "ozone", "Case ID"],
}


@pytest.mark.parametrize("kind", NAMES)
def test_a_name_tells_durations_from_counts(kind):
    found = {name: likely_kind(Column(name, "number", np.arange(9.0))) for name in NAMES[kind]}
    assert found == dict.fromkeys(NAMES[kind], kind)


@pytest.mark.parametrize(
    ("labels", "misread"),
    [
        (("12 kg", "13 kg", "9 kg"), True),
        (("8h30", "9h15"), True),
        (("0-5", "5-10", "over 10"), True),
        (("1st", "2nd", "3rd"), False),
        (("1 - urgent", "2 - soon"), False),
        (("S1", "S2", "S3"), False),
    ],
)
def test_numbers_read_as_text_are_told_from_categories(labels, misread):
    column = Column("x", "text", np.arange(len(labels), dtype=float), labels)
    assert holds_misread_values(column) is misread
