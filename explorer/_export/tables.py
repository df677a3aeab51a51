"""The partners, the main pairs and the members as CSV, and the members as GeoJSON."""

import csv
import io
import json
from collections.abc import Callable
from typing import Any

from twosides.datasets._seam import defused

from .._model.reasons import expectation
from .._words import records, why
from .view import AnyView, Panorama, Row, Snapshot


def _further(view: AnyView) -> Callable[[Row], Row]:
    """Gives a member's support, its traits and its flow against the predicted one."""
    question = view.answer.question
    pairs = view.overview.pairs if isinstance(view, Panorama) else [view.pair]
    own = [why.of_members(question, pair, expectation(question)) for pair in pairs]

    def columns(member: Row) -> Row:
        if isinstance(view, Panorama):
            return own[member["pair"] - 1][member["id"]]
        support = view.check.support[member["id"]] if view.check else None
        return {"support": support, **own[0][member["id"]]}

    return columns


def partners(view: Snapshot) -> list[dict[str, Any]]:
    """In a comparison, those of either window, each with its amounts in both."""
    question, shift = view.answer.question, view.answer.shift
    rows = {row["id"]: row for row in records.partner_rows(question, view.pair)}
    if shift is None:
        return list(rows.values())
    sides = {row["id"]: row["side"] for row in view.members()}
    blank = dict.fromkeys(next(iter(rows.values())))
    for row in records.change_rows(question, shift):
        gone = {"id": "", "name": "", "out": 0, "in": 0, "net": 0, "side": sides.get(row["id"])}
        rows[row["id"]] = rows.get(row["id"], blank | gone) | row
    return [row | {name: row.get(name, 0) for name in ("before", "after")} for row in rows.values()]


def members_file(view: AnyView) -> bytes:
    further, told = _further(view), view.reasons() if isinstance(view, Snapshot) else {}
    said = {name: told[name] for name in ("why", "times_expected") if told.get(name)}
    return _csv(view, view.members(), lambda row: further(row) | said)


def partners_file(view: Snapshot) -> bytes:
    return _csv(view, partners(view), lambda _: {"unit": view.answer.question.facets.words.unit})


def pairs_file(view: Panorama) -> bytes:
    """A side is its members' names. In a comparison, the other window's own pairs have no rank."""
    question, own = view.answer.question, view.pairs()
    others = [dict.fromkeys(own[0]) | row for row in records.versus_rows(question, view.overview)]

    def cell(value: Any) -> Any:
        listed = isinstance(value, list)
        return "; ".join(map(question.facets.names.plain, value)) if listed else value

    rows = [
        {name: cell(value) for name, value in row.items() if name != "traits"}
        for row in own + others
    ]
    return _csv(view, rows, lambda _: {"unit": records.unit(question)})


def _csv(view: AnyView, own: list[Row], further: Callable[[Row], Row]) -> bytes:
    """The parameters repeat on every row: a comment line would break most readers of CSV."""
    record = view.record()
    record["first_year"], record["last_year"] = record.pop("years") or (None, None)
    record["versus"] = record["versus"] and "{}-{}".format(*record["versus"])
    if isinstance(view, Snapshot):
        record["seed_side"] = record.pop("side")
        check = record.pop("assessment") or {}
        record |= {name: check.get(name) for name in ("verdict", "p_value")}
    said = {"period": record.pop("period"), "warnings": " ".join(record.pop("warnings"))}
    record |= {name: json.dumps(v) for name, v in record.items() if isinstance(v, dict | list)}
    return as_csv([row | record | further(row) | said for row in own])


def as_csv(rows: list[Row]) -> bytes:
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow(rows[0])
    writer.writerows(
        [defused(c) if isinstance(c, str) else c for c in row.values()] for row in rows
    )
    return text.getvalue().encode("utf-8-sig")  # Excel needs the mark to read UTF-8


def _feature_id(row: Row) -> str:
    """Unique, although a place may be in several main pairs."""
    return f"{row['pair']}:{row['id']}" if "pair" in row else str(row["id"])


def geojson_file(view: AnyView) -> bytes:
    locator, further = view.answer.locator, _further(view)
    rows = [row | further(row) for row in view.members()]
    assert locator.geometries is not None
    features = [
        {"type": "Feature", "id": _feature_id(row), "properties": row, "geometry": geometry}
        for row, geometry in zip(rows, locator.geometries([r["id"] for r in rows]), strict=True)
    ]
    record = view.record() | {
        **({"pairs": view.pairs()} if isinstance(view, Panorama) else {}),
        "places": locator.credit or None,
        "places_licence": locator.licence or None,
    }
    collection = {"type": "FeatureCollection", "twosides": record, "features": features}
    return json.dumps(collection, ensure_ascii=False).encode()
