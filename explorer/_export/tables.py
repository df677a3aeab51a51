"""The partners and the members as CSV, and the members as GeoJSON."""

import csv
import io
import json
from collections.abc import Callable
from typing import Any

from twosides.algorithms._seam import PairTies
from twosides.datasets._seam import defused

from .._words import records
from .view import Snapshot

Row = dict[str, Any]


def members(view: Snapshot) -> list[dict[str, Any]]:
    columns = PairTies(view.pair).members
    return [dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True)]


def _support(view: Snapshot, member: dict[str, Any]) -> dict[str, Any]:
    return {"support": view.check.support[member["id"]] if view.check else None}


def partners(view: Snapshot) -> list[dict[str, Any]]:
    """In a comparison, those of either window, each with its amounts in both."""
    question, shift = view.answer.question, view.answer.shift
    rows = {row["id"]: row for row in records.partner_rows(question, view.pair)}
    if shift is None:
        return list(rows.values())
    sides = {row["id"]: row["side"] for row in members(view)}
    for row in records.change_rows(question, shift):
        gone = {"id": "", "name": "", "out": 0, "in": 0, "net": 0, "side": sides.get(row["id"])}
        rows[row["id"]] = rows.get(row["id"], gone) | row
    return [row | {name: row.get(name, 0) for name in ("before", "after")} for row in rows.values()]


def members_file(view: Snapshot) -> bytes:
    return _csv(view, members(view), lambda row: _support(view, row))


def partners_file(view: Snapshot) -> bytes:
    return _csv(view, partners(view), lambda _: {"unit": view.answer.question.facets.words.unit})


def _csv(view: Snapshot, own: list[Row], further: Callable[[Row], Row]) -> bytes:
    """The parameters repeat on every row: a comment line would break most readers of CSV."""
    record = view.record()
    record["first_year"], record["last_year"] = record.pop("years") or (None, None)
    record["seed_side"] = record.pop("side")
    record["parameters"] = json.dumps(record["parameters"])
    record["pins"] = json.dumps(record["pins"])
    record["versus"] = record["versus"] and "{}-{}".format(*record["versus"])
    check = record.pop("assessment") or {}
    record |= {name: check.get(name) for name in ("verdict", "p_value")}
    said = {"period": record.pop("period"), "warnings": " ".join(record.pop("warnings"))}
    rows = [row | record | further(row) | said for row in own]
    return as_csv(rows)


def as_csv(rows: list[Row]) -> bytes:
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow(rows[0])
    writer.writerows(
        [defused(c) if isinstance(c, str) else c for c in row.values()] for row in rows
    )
    return text.getvalue().encode("utf-8-sig")  # Excel needs the mark to read UTF-8


def geojson_file(view: Snapshot) -> bytes:
    locator, rows = view.answer.locator, [row | _support(view, row) for row in members(view)]
    assert locator.geometries is not None
    features = [
        {"type": "Feature", "id": row["id"], "properties": row, "geometry": geometry}
        for row, geometry in zip(rows, locator.geometries([r["id"] for r in rows]), strict=True)
    ]
    record = view.record() | {
        "places": locator.credit or None,
        "places_licence": locator.licence or None,
    }
    collection = {"type": "FeatureCollection", "twosides": record, "features": features}
    return json.dumps(collection, ensure_ascii=False).encode()
