"""What a row of a file, or a cell of a table, asks of the oracle."""

from collections.abc import Mapping
from dataclasses import dataclass

from oracle import FAMILIES, Certified
from oracle.numerics.exact import Exact, describe, to_exact

TAILS = ("lower", "upper", "two-sided", "central")
"""What a probability p may mean: below the quantile lies p, 1 − p, 1 − p/2 or (1 + p)/2."""


@dataclass(frozen=True)
class Request:
    """One value to compute. The numbers are text that the oracle reads exactly."""

    family: str
    function: str
    """The name of a method; or one of `TAILS`, for the quantile at the probability `x`."""
    parameters: Mapping[str, str]
    x: str

    def evaluate(self, digits: int, method: str = "auto") -> Certified:
        law = FAMILIES[self.family](**self.parameters)
        call = (self.function, self.x)
        function, argument = quantile_call(*call) if self.function in TAILS else call
        value: Certified = getattr(law, function)(argument, digits=digits, method=method)
        return value


def quantile_call(tail: str, probability: str, name: str = "p") -> tuple[str, Exact]:
    """The method and the argument that give the quantile of a tail."""
    p = to_exact(probability, name)
    if isinstance(p, float) or not 0 <= p <= 1:
        raise ValueError(f"{name} = {describe(probability)} must be from 0 to 1")
    if tail == "lower":
        return "ppf", p
    return "isf", {"upper": p, "two-sided": p / 2, "central": (1 - p) / 2}[tail]
