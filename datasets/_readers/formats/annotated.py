"""Tables whose cells hold more than a value: NetworkX's attributes, and Gephi's times."""

import re
from dataclasses import replace

from ..network import Network
from ..reading import Reading
from ..tables import ids, selection, vocabulary, years
from ..tables.table import Table, cell_text, column_names, mostly, text_column
from .listing import EdgeListing, is_directed

_STRING = r"""'(?:[^'\\]|\\.)*+'|"(?:[^"\\]|\\.)*+\""""
_TOKEN = re.compile(rf"""{_STRING}|[^'"{{}}\[\](),:]+|.""")
_WRAPPED = re.compile(r"(?:np\.\w+|Timestamp|Decimal)\((.*)\)")  # as in np.float64(2.5)
_RECORD = re.compile(r"""\{\s*(\}$|['"][^'"]*['"]:)""")
_TIMESET = re.compile(r"<([\[(].*[\])]|empty)>$")
_KIND = re.compile(r"(un)?directed$", re.I)


def read(reading: Reading, table: Table) -> Table | Network:
    """The table as it is, if it has no such cells."""
    filled = [at for at in range(min(len(table.names), 200)) if any(table.sample(at))]
    timed = [at for at in filled if mostly(_TIMESET.match, table.sample(at))]
    attributed = [at for at in filled[2:3] if mostly(_RECORD.match, table.sample(at))]
    if timed and len(filled) - len(timed) >= 2:
        table = selection.chosen_rows(reading, table)
        return _listing(reading, table, timed, [{}] * len(table))
    if not attributed or (table.headed and len(filled) > 3):  # then they are mere remarks
        return table
    records = _records(reading, table, attributed[0])
    table = replace(table, names=table.names[:2], columns=[table.columns[at] for at in filled[:2]])
    keys = set[str]().union(*records)
    if keys - {"weight"} and "bipartite" not in reading.options:
        return _listing(reading, table, [], records)
    reading.note("Read a NetworkX edge list. An edge with no weight weighs 1.")
    if "weight" in keys:
        table.names = column_names([*table.names, "weight"], len(table.names) + 1)
        table.columns.append(text_column([own.get("weight", "1") for own in records]))
    return table


def _records(reading: Reading, table: Table, at: int) -> list[dict[str, str]]:
    cells, rows = selection.texts_of(table, at)
    found = list(map(_attributes, cells))
    if None in found:
        where = table.where(int((rows == found.index(None)).argmax())).lower()
        raise reading.refusal(f"is cut off or damaged: the attributes in {where} are not closed")
    return [found[row] or {} for row in rows.tolist()]


def _attributes(text: str) -> dict[str, str] | None:
    """The texts of a dictionary as Python prints it. Nothing in it is evaluated."""
    parts, depth = [""], 0
    for token in _TOKEN.findall(text):
        if depth == 1 and token in ",:}":
            parts.append("")
        elif depth:
            parts[-1] += token
        depth += (token in "{[(") - (token in ")]}")
    texts = [_WRAPPED.sub(r"\1", part.strip()).strip("'\"") for part in parts]
    pairs = zip(texts[::2], texts[1::2], strict=False)
    return None if depth else {key: cell for key, cell in pairs if key and cell != "None"}


def _listing(
    reading: Reading, table: Table, timed: list[int], records: list[dict[str, str]]
) -> Network:
    table.show(reading)
    names = table.names
    pair = next((pair for pair in table.named_pairs() if pair.are_nodes), None)
    likely = (
        (pair.source, pair.target) if pair else [at for at in range(len(names)) if at not in timed]
    )
    ends = [
        table.find(reading, option, reading.choose(option, names[at], names))
        for option, at in zip(("source_column", "target_column"), likely, strict=False)
    ]
    nodes, (sources, targets) = ids.number(reading, [table.columns[at] for at in ends])
    cells = {
        at: [cell_text(cell).strip() or None for cell in table.columns[at].to_pylist()]
        for at in range(len(names))
        if at not in ends
    }
    kinds = [at for at in cells if mostly(_KIND.match, table.sample(at))]
    directions = cells.pop(kinds[0]) if kinds else [None] * len(table)
    listing = EdgeListing(reading, table.where)
    listing.directed, edges = table.directed, {}
    for row, (source, target) in enumerate(zip(sources.tolist(), targets.tolist(), strict=True)):
        own = {names[at]: column[row] for at, column in cells.items()} | records[row]
        directed = is_directed(reading, directions[row], row + 2)
        if nodes[source] or nodes[target]:
            edge = (nodes[source] or None, nodes[target] or None)
            edges[row] = listing.edge(edge, own, row, directed)
    weights = [at for _, at in vocabulary.ranked(names, vocabulary.WEIGHTS)]
    for at in filter(cells.__contains__, timed):
        texts = {edges[r]: text for r in edges if _TIMESET.match(text := cells[at][r] or "")}
        if at in weights or names[at] == reading.options.get("weight_column"):
            for row, text in texts.items():
                listing.change(names[at], years.timed_values(text), row)
            continue
        # Two times are an interval, unless the column shows that it lists moments.
        moments = any(
            len(times) != 2 for text in texts.values() for times, _ in years.brackets(text)
        )
        for row, text in texts.items():
            listing.last(names[at], years.spells_in(text, moments), row)
    network = listing.network()
    if pair:
        network.hint, network.column_names = pair.directed, (names[ends[0]], names[ends[1]])
    return network
