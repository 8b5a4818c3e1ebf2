"""Whether someone else's number or formula agrees with the truth."""

__all__: list[str] = []
