"""A generated log of an emergency department, with a row a patient and a few mistyped times."""

import numpy as np

TYPOS = 4
_HEADINGS = "Case ID,Arrival,Triage start,Triage end,Treatment start,Treatment end,Acuity,Shift"


def emergency_log(month, longer=1.0, count=900, late=0):
    """Treatment depends on acuity and triage on the shift. `late` treatments end a month late."""
    rng = np.random.default_rng(month)
    arrival = np.sort(rng.uniform(0, 14 * 1440, count))
    shift = np.array(["Night", "Day", "Evening"])[(arrival % 1440 // 480).astype(int)]
    acuity = rng.integers(1, 4, count)
    triage = np.where(shift == "Night", 8, 5) * rng.lognormal(0, 0.3, count)
    treatment = longer * np.array([150, 70, 25])[acuity - 1] * rng.lognormal(0, 0.3, count)
    treatment[10 : 10 + TYPOS] -= 720
    treatment[50 : 50 + late] += 30 * 1440
    waits = rng.exponential(8, (2, count))
    minutes = np.cumsum([arrival, waits[0], triage, waits[1], treatment], axis=0).T
    moments = np.datetime64(f"2026-{month:02}-02") + (60 * minutes).astype("timedelta64[s]")
    lines = [
        ",".join([f"P{month}{row:04}", *moments[row].astype(str), str(acuity[row]), shift[row]])
        for row in range(count)
    ]
    return "\n".join([_HEADINGS, *lines]) + "\n"
