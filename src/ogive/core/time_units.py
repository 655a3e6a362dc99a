"""The units of time that Ogive knows by name."""

_SECONDS = {
    spelling: seconds
    for seconds, spellings in (
        (0.001, "ms msec millisecond milliseconds"),
        (1, "s sec secs second seconds"),
        (60, "min mins minute minutes"),
        (3600, "h hr hrs hour hours"),
        (86_400, "d day days"),
        (604_800, "wk wks week weeks"),
    )
    for spelling in spellings.split()
}


def seconds_in(unit: str) -> float | None:
    return _SECONDS.get(unit.casefold().rstrip("."))
