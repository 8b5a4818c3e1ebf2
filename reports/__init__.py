"""What people type and read: the command line, input files, tables and pages."""

__all__: list[str] = []
