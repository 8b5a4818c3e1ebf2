"""A case is one call of one function, on inputs that are exact floating-point numbers."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field

QUANTILES = ("ppf", "isf")
# The regime of a case that came from someone's file.
GIVEN = "given"
# The fields by which cases are drawn and summarised.
CELL_FIELDS = ("distribution", "function", "regime")


@dataclass(frozen=True)
class Case:
    """Two cases are equal when they are the same call."""

    distribution: str
    function: str
    parameters: tuple[tuple[str, float], ...]
    x: float
    regime: str = field(default=GIVEN, compare=False)
    columns: Mapping[str, str] = field(default_factory=dict, compare=False)  # as a file had them

    @property
    def inputs(self) -> dict[str, float]:
        """The parameters, in the family's order, and then x."""
        return {**dict(self.parameters), "x": self.x}

    def with_input(self, name: str, value: float) -> "Case":
        inputs = {**self.inputs, name: value}
        x = inputs.pop("x")
        return Case(self.distribution, self.function, tuple(inputs.items()), x, self.regime)

    def __str__(self) -> str:
        parameters = ", ".join(f"{name}={shortest(value)}" for name, value in self.parameters)
        return f"{self.distribution}({parameters}).{self.function}({shortest(self.x)})"


@dataclass(frozen=True)
class Reference:
    """What the oracle says of a case. If it could not decide, `refusal` says why."""

    case: Case
    value: str = ""  # correctly rounded to the digits that were asked for
    fifty_digits: str = ""  # errors are measured from this, however few digits `value` has
    double: float = math.nan
    rounded: float = math.nan  # to the precision that was asked for
    condition: float = math.nan  # |x f'(x) / f(x)|
    tail_log10: float = math.nan  # of the smaller tail probability at the case
    refusal: str = ""


def shortest(number: float) -> str:
    """The shortest text that reads back as the same double."""
    if 1e6 <= abs(number) < 1e16 and float(brief := f"{number:.4g}") == number:
        return brief
    return repr(number).removesuffix(".0")
