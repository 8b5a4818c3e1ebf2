"""Expansions, their sums and their errors, as people read them."""

__all__: list[str] = []
