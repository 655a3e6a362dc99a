"""The largest tables that are read, and the refusals past them."""

from ogive.core.errors import OgiveError

MAX_BYTES = 1_000_000_000
MAX_ROWS = 10_000_000
MAX_COLUMNS = 2_000
MAX_CELLS = 100_000_000
MAX_LINE_LENGTH = 20_000_000
# A workbook is unpacked whole, at some 32 bytes for each cell of the rectangle that it uses.
MAX_UNPACKED_BYTES = 1_000_000_000
MAX_WORKBOOK_CELLS = 20_000_000


def check_bytes(size: int) -> None:
    if size > MAX_BYTES:
        raise too_large(f"{MAX_BYTES // 1_000_000:,} MB")


def check_shape(rows: int, columns: int) -> None:
    if rows > MAX_ROWS:
        raise too_large(f"{MAX_ROWS:,} rows")
    if columns > MAX_COLUMNS:
        raise too_large(f"{MAX_COLUMNS:,} columns")
    if rows * columns > MAX_CELLS:
        raise too_large(f"{MAX_CELLS:,} cells")


def too_large(limit: str) -> OgiveError:
    return OgiveError(
        f"The file has more than {limit}, which is the most that Ogive reads. "
        "Save the part that you need as a file of its own."
    )


def check_used_range(rows: int, columns: int) -> None:
    """Refuse a worksheet before it is unpacked, given how far its cells reach."""
    if rows > MAX_ROWS or columns > MAX_COLUMNS or rows * columns > MAX_WORKBOOK_CELLS:
        raise OgiveError(
            f"A sheet has cells as far as row {rows:,} and column {columns:,}, but Ogive reads at "
            f"most {MAX_COLUMNS:,} columns and {MAX_WORKBOOK_CELLS:,} cells of a workbook. Delete "
            "any stray cells far from the data, or save the data as CSV."
        )


def check_unpacked(size: int) -> None:
    if size > MAX_UNPACKED_BYTES:
        raise too_large(f"{MAX_UNPACKED_BYTES // 1_000_000:,} MB when unpacked")
