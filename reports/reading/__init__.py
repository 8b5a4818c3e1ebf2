"""The one reader of users' files: text, workbooks and JSON, as people save them.

`open_sheet` gives a file's records, whatever its form. `open_table` also finds the header.
"""

__all__: list[str] = []
