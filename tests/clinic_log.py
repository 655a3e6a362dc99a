"""A generated table of visits whose groups are known."""

import numpy as np

from ogive.formats.tables.table import Column, Table


def clinic_columns(size=900):
    """Care depends on Class, and so does Route. Check is longer at night. Staff changes nothing."""
    rng = np.random.default_rng(3)
    kind = rng.choice([1, 2, 3], size, p=[0.2, 0.3, 0.5])
    shift = rng.choice(["Day", "Evening", "Night"], size)
    return {
        "Visit": [f"V{index}" for index in range(size)],
        "Ticket no": rng.permutation(size) + 1000,
        "Class": kind,
        "Shift": shift,
        "Staff": rng.choice([f"S{index}" for index in range(1, 41)], size),
        "Route": np.where(rng.random(size) < np.where(kind == 1, 0.8, 0.2), "Lab", "Home"),
        "Care (min)": (rng.lognormal(0, 0.3, size) * np.where(kind == 1, 60, 20)).round(2),
        "Check": (rng.lognormal(0, 0.3, size) * np.where(shift == "Night", 7, 5)).round(2),
    }


def as_table(columns):
    made = []
    for name, cells in columns.items():
        cells = np.asarray(cells)
        if cells.dtype.kind == "U":
            labels, places = np.unique(cells, return_inverse=True)
            made.append(Column(name, "text", places.astype(float), tuple(labels.tolist())))
        else:
            made.append(Column(name, "number", cells.astype(float)))
    return Table(tuple(made), np.arange(len(cells)) + 2)


def as_text(columns):
    lines = [columns, *zip(*columns.values(), strict=True)]
    return "".join(",".join(map(str, line)) + "\n" for line in lines)
