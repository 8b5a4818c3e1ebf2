"""Anyone's table against the oracle: a verdict on each cell, and what the errors have in common."""
