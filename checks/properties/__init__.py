"""Identities, symmetries and orders of convergence, as Hypothesis properties."""
