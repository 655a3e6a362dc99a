"""Encodings, delimiters, quotes and lists."""

import pickle

import pytest

from ogive.core.errors import OgiveError
from ogive.formats.tables.files import decoding
from ogive.formats.tables.options import Ambiguous

CLEAN = "café,durée\nCrème,3.5\nThé,1200.25\nCrème,-4\n"
EXPECTED = {"café": ["Crème", "Thé", "Crème"], "durée": [3.5, 1200.25, -4]}
SEMICOLONS = CLEAN.replace(",", ";")

SPELLINGS = {
    "windows": CLEAN.replace("\n", "\r\n"),
    "old mac": CLEAN.replace("\n", "\r"),
    "no last line end": CLEAN.strip(),
    "semicolons": SEMICOLONS,
    "decimal commas": SEMICOLONS.replace(".", ","),
    "tabs": CLEAN.replace(",", "\t").replace(".", ","),
    "pipes": CLEAN.replace(",", "|"),
    "spaces": CLEAN.replace(",", "   "),
    "spaces and decimal commas": CLEAN.replace(",", " ").replace(".", ","),
    "padded": CLEAN.replace(",", " , "),
    "hint": "sep=~\n" + CLEAN.replace(",", "~"),
    "quoted": '"café","durée"\n"Crème","3.5"\n"Thé","1200.25"\n"Crème","-4"\n',
    "quoted commas": 'café,durée\nCrème,"3,5"\nThé, "1.200,25"\nCrème,−4\n',
    "decomposed": CLEAN.replace("é", "e\u0301"),
    "empty columns": CLEAN.replace("\n", ",,\n") + ",,,\n",
    "blank rows": CLEAN.replace("\n", "\n  \n"),
    "comments": "# made by hand, mostly\n" + CLEAN.replace("Thé", "# later\nThé"),
    "markdown": "| café | durée |\n|---|---|\n|Crème|3.5|\n|Thé|1200.25|\n|Crème|-4|\n",
    "title": "Orders, March\n\n" + CLEAN,
    "totals": CLEAN + "Total,1199.75\n",
}


@pytest.mark.parametrize("text", SPELLINGS.values(), ids=SPELLINGS)
def test_spellings_give_the_clean_result(cells, text):
    assert cells(text) == EXPECTED


@pytest.mark.parametrize("text", SPELLINGS.values(), ids=SPELLINGS)
def test_chunk_boundaries_change_nothing(read, cells, monkeypatch, text):
    rows = read(text).table.rows.tolist()
    monkeypatch.setattr(decoding, "CHUNK_BYTES", 7)
    assert cells(text) == EXPECTED
    assert read(text).table.rows.tolist() == rows


@pytest.mark.parametrize("text", SPELLINGS.values(), ids=SPELLINGS)
def test_resolved_options_read_the_same(read, cells, text):
    assert cells(text, **vars(read(text).options)) == EXPECTED


@pytest.mark.parametrize(
    "encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252", "latin-1"]
)
def test_encodings(cells, encoding):
    assert cells(CLEAN.encode(encoding)) == EXPECTED


@pytest.mark.parametrize(
    ("name", "encoding"),
    [
        ("Время обслуживания клиента", "cp1251"),
        ("お客様のサービス時間", "cp932"),
        ("Größe in µm²", "cp1252"),
    ],
)
def test_code_pages_are_detected_and_noted(read, name, encoding):
    reading = read((f"{name}\n" + "1.5\n" * 500).encode(encoding))
    assert reading.table.names == [name]
    assert encoding in reading.notes[0]


def test_a_stray_western_byte_in_utf8(cells):
    assert cells(CLEAN.encode().replace("Thé".encode(), b"Th\xe9")) == EXPECTED


def test_a_given_encoding_is_used_or_refused(cells):
    assert cells("čas\n1\n".encode("cp1250"), encoding="cp1250") == {"čas": [1]}
    with pytest.raises(OgiveError, match="not valid ascii"):
        cells(CLEAN, encoding="ascii")


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("time\n3,5\n4,25\n", {"time": [3.5, 4.25]}),
        ("3,5\n4\n", {"Column 1": [3.5, 4]}),
        ("3,5\n4,05\n", {"Column 1": [3.5, 4.05]}),
        ("a,b\n3,5\n4,25\n", {"a": [3, 4], "b": [5, 25]}),
        ("3,5.5\n4,25\n", {"Column 1": [3, 4], "Column 2": [5.5, 25]}),
        ("service time\n3\n4\n", {"service time": [3, 4]}),
        ("cost\n1 200\n950\n", {"cost": [1200, 950]}),
        ("gate\nGate 3\nGate 4\n", {"gate": ["Gate 3", "Gate 4"]}),
        ("gate,n\nGate 3,5\nGate 4,6\n", {"gate": ["Gate 3", "Gate 4"], "n": [5, 6]}),
        ("tags,n\na;b,5\nc;d,6\n", {"tags": ["a;b", "c;d"], "n": [5, 6]}),
        ("t,n\n0:00:01,111\n0:00:02,113\n", {"t": [1, 2], "n": [111, 113]}),
        ("a\tb\n1\n2\n3\t4\n", {"a": [1, 2, 3], "b": [None, None, 4]}),
        ('size,n\n5" nail,1\n6" nail,2\n', {"size": ['5" nail', '6" nail'], "n": [1, 2]}),
        ("id,n\n#11,1\n#12,2\n#13,3\n", {"id": ["#11", "#12", "#13"], "n": [1, 2, 3]}),
        ("#,n\n1,5\n2,6\n", {"#": [1, 2], "n": [5, 6]}),
        ("3.5, 4, 7.25", {"Column 1": [3.5, 4, 7.25]}),
    ],
)
def test_delimiters(cells, text, expected):
    assert cells(text) == expected


def test_one_number_or_two_is_asked(cells):
    with pytest.raises(Ambiguous, match="Row 1 has “3,5”") as caught:
        cells("3,5\n4,25\n")
    question = pickle.loads(pickle.dumps(caught.value))
    assert question.option == "delimiter"
    answers = [cells("3,5\n4,25\n", delimiter=value) for value, _ in question.choices]
    assert answers == [{"Column 1": [3.5, 4.25]}, {"Column 1": [3, 4], "Column 2": [5, 25]}]


@pytest.mark.parametrize("chunk_bytes", [5, 1000])
def test_line_breaks_in_quotes(read, monkeypatch, chunk_bytes):
    monkeypatch.setattr(decoding, "CHUNK_BYTES", chunk_bytes)
    table = read('n,note\n1,"two\n\n""long"", lines"\n2,x\n').table
    assert table.column("note").labels == ('two "long", lines', "x")
    assert table.rows.tolist() == [2, 5]


@pytest.mark.parametrize("rest", ["2,b\n", '2,"b\n3,c\n'])
def test_a_stray_quote_does_not_swallow_rows(read, rest):
    with pytest.raises(OgiveError, match="Row 2 opens a quotation mark"):
        read('n,note\n1,"a\n' + rest)


def test_arena_lists_may_have_several_values_on_a_line(read):
    table = read("1.5 2 3\n4\t5\n\n6\n", "times.DST").table
    assert table["Column 1"].tolist() == [1.5, 2, 3, 4, 5, 6]
    assert table.rows.tolist() == [1, 1, 1, 2, 2, 4]


def test_arena_lists_with_decimal_commas(cells):
    assert cells("1,5\n2,25\n", "times.dst") == {"Column 1": [1.5, 2.25]}


def test_long_runs_of_blanks_and_dashes(read):
    text = "x,y\n1,2\n" + " " * 100_000 + "a,3\n" + "-" * 100_000 + "b,4\n5,6\n7,8\n"
    assert read(text).table.column("x").unreadable_rows == (3, 4)
