"""Bytes or an object in, a table or a network out: one file for each format."""

__all__ = ["detection", "json_text", "markup", "objects", "parquet"]
