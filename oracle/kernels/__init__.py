"""Laws on (0, ∞), onto which the families map. Each is built for one accuracy."""

__all__: list[str] = []
