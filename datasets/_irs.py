"""Yearly moves between US counties, from the addresses on tax returns."""

from __future__ import annotations

CITATION = "Internal Revenue Service, Statistics of Income: county-to-county migration data."
COLUMNS = "y1_statefips", "y1_countyfips", "y2_statefips", "y2_countyfips", "n2"
PATTERN = "county*flow[0-9][0-9][0-9][0-9].csv"


def file_name(year: int) -> str:
    return f"countyoutflow{year % 100:02}{(year + 1) % 100:02}.csv"
