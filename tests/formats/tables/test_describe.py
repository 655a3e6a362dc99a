from ogive.formats.tables.describe import cell_text, skipped_cells


def test_cells_of_every_kind(read):
    row = ["0.1", "1200", "2025-03-04 08:30:00", "08:30:00", "30:00:07.5", "walk-in", ""]
    table = read("a,b,c,d,e,f,g\n" + ",".join(row)).table
    assert [cell_text(column, 0) for column in table.columns] == row


def test_skipped_cells(read):
    table = read("x,y\n1,1\noops,2\n" + ",3\n" * 7 + "2,4\n").table
    assert skipped_cells(table, "y") == ""
    assert skipped_cells(table, "x") == (
        "Skipped 7 empty cells (rows 4, 5, 6, 7, 8 and 2 more) "
        "and 1 unreadable cell (row 3, such as “oops”)."
    )
