"""The units of time that Ogive knows by name."""

SECONDS_IN = {"s": 1.0, "min": 60.0, "h": 3600.0, "d": 86_400.0}
"""The units that times can be given in, by their symbols."""

_SECONDS = {
    spelling: seconds
    for seconds, spellings in (
        (0.001, "ms msec millisecond milliseconds"),
        (SECONDS_IN["s"], "s sec secs second seconds"),
        (SECONDS_IN["min"], "min mins minute minutes"),
        (SECONDS_IN["h"], "h hr hrs hour hours"),
        (SECONDS_IN["d"], "d day days"),
        (7 * SECONDS_IN["d"], "wk wks week weeks"),
    )
    for spelling in spellings.split()
}


def seconds_in(unit: str) -> float | None:
    return _SECONDS.get(unit.casefold().rstrip("."))
