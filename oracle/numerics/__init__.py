"""Precision control, quadrature, certified roots and rounding."""

__all__: list[str] = []
