"""The name and the unit that a column's heading gives an input."""

import re

# A list, since brackets also hold what is no unit, as in "Wait (before)" and "Line (B)".
_SYMBOLS = "ms s h d mm cm m km in ft mi mg g kg t lb lbs oz ml mL l L kW kWh MW °C °F % $ € £ ¥"
_WORDS = (
    "sec secs second seconds min mins minute minutes hr hrs hour hours day days week weeks month "
    "months yr year years metres meters miles km/h m/s mph tonnes tons litres liters units items "
    "pcs ppm ppb eur usd gbp chf jpy cad aud euros dollars"
)
_BRACKETED = re.compile(r"(.*\S)\s*[(\[]([^()\[\]]+)[)\]]")


def name_and_unit(heading: str, known: str = "") -> tuple[str, str]:
    """“Service (min)” is Service, in min, unless the values are `known` to be in another unit."""
    if not (match := _BRACKETED.fullmatch(heading.strip())):
        return heading, known
    name, unit = match[1], match[2].strip()
    is_unit = unit in _SYMBOLS.split() or unit.lower() in _WORDS.split()
    if unit == known or (is_unit and not known):
        return name, unit
    return heading, known
