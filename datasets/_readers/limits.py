"""How much a file may ask for. Each limit is checked before the memory is taken."""

from .reading import Reading

MB = 1_000_000
UPLOAD = 1000 * MB
UNPACKED = 2000 * MB
EXPANSION = 200  # times the packed size; real data reaches about 30
ALWAYS_UNPACKED = 50 * MB  # allowed at any expansion
ARCHIVE_DEPTH = 3
ARCHIVE_MEMBERS = 10_000
DEPTH = 100  # of JSON, XML and GML
JSON = 500 * MB  # it takes ten times its size in memory
COLUMNS = 20_000
CELLS = 20_000_000  # of a workbook's sheet, or the empty ones that any table implies
LONE_NODES = 2_000_000  # declared beyond those that the edges could name


def size(count: int) -> str:
    return f"{count / 1000 / MB:,.3g} GB" if count >= 1000 * MB else f"{count / MB:,.0f} MB"


def unpacked(packed: int) -> int:
    """The most that a file of this size may unpack to."""
    return min(UNPACKED, max(ALWAYS_UNPACKED, EXPANSION * packed))


def check_unpacked(reading: Reading, count: int, most: int) -> None:
    if count > most:
        raise reading.refusal(
            f"unpacks to more than the limit of {size(most)} "
            f"({EXPANSION} times a file's size, and at most {size(UNPACKED)})"
        )


def check_depth(reading: Reading, depth: int) -> None:
    if depth > DEPTH:
        raise reading.refusal(f"is nested deeper than the limit of {DEPTH} levels")


def check_columns(reading: Reading, columns: int) -> None:
    if columns > COLUMNS:
        raise reading.refusal(f"has more columns than the limit of {COLUMNS:,}")


def check_cells(reading: Reading, cells: int, paid_for: int = 0) -> None:
    if cells > CELLS + paid_for:
        raise reading.refusal(f"spans more cells than the limit of {CELLS:,}")


def check_nodes(reading: Reading, nodes: int, edges: int) -> None:
    if nodes > LONE_NODES + 2 * edges:
        raise reading.refusal(
            f"declares {nodes:,} nodes, which is past the limit of {LONE_NODES:,} nodes "
            "with no edge"
        )
