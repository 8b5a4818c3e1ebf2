"""The one reader of users' files: text, workbooks and JSON, as people save them.

`open_sheet` gives a file's records, whatever its form. `open_table` also finds the header.
"""

from reports.reading.records import ReadOptions, Record
from reports.reading.sheet import Sheet, open_sheet
from reports.reading.table import Table, open_table

__all__ = ["ReadOptions", "Record", "Sheet", "Table", "open_sheet", "open_table"]
