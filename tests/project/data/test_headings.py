import pytest

from ogive.project.data.headings import name_and_unit


@pytest.mark.parametrize(
    ("heading", "known", "expected"),
    [
        ("Service (min)", "", ("Service", "min")),
        ("Cost (net) [EUR]", "", ("Cost (net)", "EUR")),
        ("Service (min)", "min", ("Service", "min")),
        ("Service (min)", "s", ("Service (min)", "s")),
        ("Wait (before)", "", ("Wait (before)", "")),
        ("Line (D)", "", ("Line (D)", "")),
        ("(min)", "", ("(min)", "")),
    ],
)
def test_only_a_unit_leaves_the_name(heading, known, expected):
    assert name_and_unit(heading, known) == expected
