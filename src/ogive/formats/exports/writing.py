"""Any distribution in a target's words: exact where they allow, else with tables."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from ogive.core.distributions.base import Distribution
from ogive.core.distributions.families.categories import Categories
from ogive.core.distributions.families.discrete import Discrete
from ogive.core.distributions.families.pool import Pool
from ogive.core.distributions.families.truncated import Truncated
from ogive.formats.exports.choices import Part
from ogive.formats.exports.forms import by_form, digits_for
from ogive.formats.exports.numbers import Term
from ogive.formats.exports.tables import Tabulated, tabulated
from ogive.formats.exports.target import Target

_MOST_CONSTANTS = 8
"""More masses than this go in one table, since a spreadsheet nests only so deep."""


@dataclass(frozen=True)
class Written:
    text: str
    drawn: Distribution
    """What the target then draws from."""
    keys: tuple[str, ...]
    """The syntax used, as a target's `notes` and `unverified` name it."""
    points: int = 0
    error: float = 0.0
    """These two are of the tables in it."""


@dataclass(frozen=True)
class Writer:
    target: Target
    unit: str
    most_knots: int

    def whole(self, curve: Distribution, of_experts: bool) -> Written:
        """Experts' pools are tables, which any number of any curves fit in."""
        if isinstance(curve, Categories):
            return self._categories(curve)
        if not isinstance(curve, Pool):
            exact_mean = curve.family in ("truncated", "gumbel", "gev")
            return self._form(curve) or self._table(curve, exact_mean)
        if not curve.has_masses and (of_experts or curve.label == "pool"):
            return self._table(curve, exact_mean=False)
        return self._pool(curve) or self._table(curve)

    def _form(self, curve: Distribution) -> Written | None:
        if (text := by_form(curve, self.target, self.unit)) is None:
            return None
        if isinstance(curve, Truncated):
            return Written(text, curve, (curve.family, curve.curve.family))
        return Written(text, curve, (curve.family,))

    def _table(self, curve: Distribution, exact_mean: bool = True) -> Written:
        return self._of_table(tabulated(curve, self.target.least, self.most_knots, exact_mean))

    def _of_table(self, table: Tabulated) -> Written:
        keys: tuple[str, ...]
        if table.discrete:
            text, keys = self.target.masses(table, self.unit), ("masses",)
        else:
            text, keys = self.target.pieces(table, self.unit), ("pieces",)
        if table.has_slivers:
            keys += ("slivers",)
        return Written(text, table.distribution, keys, len(table.x), table.error)

    def _categories(self, curve: Categories) -> Written:
        table = tabulated(curve)
        numbered = replace(self, unit="")._of_table(table)
        text = self.target.labelled(table, [curve.labels[round(x) - 1] for x in table.x])
        if text is None or len(text) >= self.target.longest:
            return numbered
        return Written(text, table.distribution, ("labels",))

    def _pool(self, pool: Pool) -> Written | None:
        if pool.rest is None:
            return None
        forms = [(self._form(hump), hump, share) for hump, share in pool.humps]
        may_tabulate = self.target.tables_are_terms and not pool.discrete
        exact = [form is not None for form, _, _ in forms]
        if all(exact) or (any(exact) and may_tabulate):
            humps = [(form or self._table(hump), share) for form, hump, share in forms]
            if found := self._mixed(pool, humps):
                return found
        if pool.masses and may_tabulate:
            return self._mixed(pool, [(self._table(pool.rest), pool.curve_share)])
        return None

    def _mixed(self, pool: Pool, humps: Sequence[tuple[Written, float]]) -> Written | None:
        shares = [*self._masses(pool), *humps]
        if len(shares) == 1:
            return shares[0][0]
        text = self.target.mixed(
            [Part(part.text, share, "constant" in part.keys) for part, share in shares]
        )
        if text is None:
            return None
        return Written(
            text,
            Pool(tuple(part.drawn for part, _ in shares), tuple(share for _, share in shares)),
            ("pool", *(key for part, _ in shares for key in part.keys)),
            sum(part.points for part, _ in humps),
            sum(share * part.error for part, share in humps),
        )

    def _masses(self, pool: Pool) -> list[tuple[Written, float]]:
        if len(pool.masses) > _MOST_CONSTANTS and self.target.tables_are_terms:
            total = sum(pool.masses.values())
            chances = tuple(chance / total for chance in pool.masses.values())
            return [(self._table(Discrete(tuple(pool.masses), chances)), total)]
        digits = digits_for(pool)
        return [(self._constant(value, digits), chance) for value, chance in pool.masses.items()]

    def _constant(self, value: float, digits: int) -> Written:
        text = self.target.constant.format(x=Term(value, self.unit, digits))
        return Written(text, Discrete((value,), (1.0,)), ("constant",))
