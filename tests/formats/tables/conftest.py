import pytest

from ogive.formats.tables.options import ReadOptions
from ogive.formats.tables.read import Source, read_source


@pytest.fixture(scope="session")
def read():
    """Reads text or bytes as the content of a file."""

    def read(content, name="data.csv", **options):
        data = content.encode() if isinstance(content, str) else content
        return read_source(Source(name, data), ReadOptions(**options))

    return read


@pytest.fixture(scope="session")
def cells(read):
    """Reads a file into lists by column name, with labels for text and None for no value."""

    def plain(column):
        values = [None if value != value else value for value in column.values.tolist()]
        if column.kind != "text":
            return values
        return [None if value is None else column.labels[int(value)] for value in values]

    def cells(content, name="data.csv", **options):
        table = read(content, name, **options).table
        return {column.name: plain(column) for column in table.columns}

    return cells
