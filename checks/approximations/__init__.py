"""Where each approximation to a quantile may be used: its error, measured against the oracle."""

__all__: list[str] = []
