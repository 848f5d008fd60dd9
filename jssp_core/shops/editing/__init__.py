"""A shop as five tables that a person edits, and the changes to its working hours."""

from jssp_core.shops.editing.records import COLUMNS, ROW, Record, Tables, tables_of
from jssp_core.shops.editing.saving import edited

__all__ = ["COLUMNS", "ROW", "Record", "Tables", "edited", "tables_of"]
