"""What the Arrivals page shows of a rate that was drawn by hand."""

from dataclasses import replace

import pytest

from ogive.core.errors import OgiveError
from ogive.project.arrivals.edits import add_drawn
from ogive.project.arrivals.source import Source
from ogive.project.state import Project
from ogive.views.arrivals import settings, tabs

DRAWN = Source(add_drawn(Project()).arrivals[0], None)


def test_the_form_offers_nothing_that_needs_data():
    options, rows = settings.options(DRAWN), settings.rows(DRAWN)
    assert [option[0] for option in options.methods] == ["table"]
    assert [option[0] for option in options.cycles] == ["day", "week", "custom"]
    assert not (rows.counts or rows.overlays or rows.weekdays)


def test_no_periods_differ_from_automatic_ones():
    assert settings.texts(DRAWN, None).periods == ""
    assert settings.texts(Source(replace(DRAWN.item, periods=()), None), None).periods == "0"


@pytest.mark.parametrize("tab", ["checks", "bands", "periods"])
def test_tabs_that_need_data_say_so(tab):
    with pytest.raises(OgiveError, match="drawn by hand"):
        tabs.findings(tab, DRAWN, (), 1)


def test_the_sentence_offers_a_random_volume_only_if_one_is_called_for():
    found = tabs.findings("rate", DRAWN, (), 1)
    said = tabs.sentence(found, True, print)
    assert "100 arrivals" in said.text and said.text.endswith("draw the rate.")
    assert not said.offers
    said = tabs.sentence(replace(found, doubtful=True, suggested_cv=0.2), False, print)
    assert (said.level, said.offers) == ("warning", (("Use a random volume", print),))
