"""What is studied for each family: its designs, its rivals, and how far the series is taken."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal

from flint import fmpq

from checks.approximations import rivals
from oracle.numerics.exact import Exact

Tail = Literal["upper", "lower"]


@dataclass(frozen=True)
class Design:
    """Each df of a distribution as a multiple of the smallest, which the analysis varies."""

    label: str
    multiples: tuple[tuple[str, float], ...]
    angles: tuple[int | None, ...] = (None,)


@dataclass(frozen=True)
class Study:
    """``depth`` is the highest order taken, and ``digits`` the most that an error can show."""

    title: str
    designs: tuple[Design, ...]
    rivals: tuple[rivals.Rival, ...]
    depth: int
    digits: int
    largest_df: int
    symmetric: bool


@dataclass(frozen=True)
class Setting:
    """All that settles a quantile but the df."""

    family: str
    design: Design
    theta_deg: int | None
    tail: Tail
    level: str

    def parameters(self, df: int) -> dict[str, Exact]:
        given: dict[str, Exact] = {
            name: math.inf if multiple == math.inf else fmpq(int(multiple) * df)
            for name, multiple in self.design.multiples
        }
        return given if self.theta_deg is None else {**given, "theta_deg": fmpq(self.theta_deg)}


def _two_samples(label: str, df1: float, df2: float, *angles: int) -> Design:
    return Design(label, (("df1", df1), ("df2", df2)), angles or (None,))


_ONE_SAMPLE = Design("", (("df", 1),))
# Angles left out repeat others: 0° is t on df2 in every design, equal df are symmetric about 45°,
# and 90° is t on df1.
EQUAL = _two_samples("df1 = df2", 1, 1, 0, 15, 30, 45)
UNEQUAL = _two_samples("df1 = 4·df2", 4, 1, 15, 30, 45, 60, 75)
ONE_KNOWN = _two_samples("df1 = ∞", math.inf, 1, 15, 30, 45, 60, 75)

STUDIES: Mapping[str, Study] = {
    "behrens": Study(
        title="Behrens' d",
        designs=(EQUAL, UNEQUAL, ONE_KNOWN),
        rivals=(rivals.COCHRAN_COX, rivals.WELCH),
        depth=24,
        digits=30,
        largest_df=10**11,
        symmetric=True,
    ),
    "t": Study(
        title="Student's t",
        designs=(_ONE_SAMPLE,),
        rivals=(rivals.NORMAL,),
        depth=50,
        digits=45,
        largest_df=10**15,
        symmetric=True,
    ),
    "chi2": Study(
        title="χ²",
        designs=(_ONE_SAMPLE,),
        rivals=(rivals.WILSON_HILFERTY, rivals.SQUARE_ROOT),
        depth=60,
        digits=45,
        largest_df=10**15,
        symmetric=False,
    ),
    "z": Study(
        title="Fisher's z",
        designs=(
            _two_samples("df1 = df2", 1, 1),
            _two_samples("df1 = 4·df2", 4, 1),
            _two_samples("df2 = 4·df1", 1, 4),
        ),
        rivals=(rivals.FISHER_COCHRAN, rivals.PAULSON),
        depth=36,
        digits=45,
        largest_df=10**14,
        # A lower tail is an upper one with the samples swapped, and both designs are here.
        symmetric=True,
    ),
}


def settings(family: str, tail: Tail, levels: tuple[str, ...]) -> list[Setting]:
    return [
        Setting(family, design, theta_deg, tail, level)
        for design in STUDIES[family].designs
        for theta_deg in design.angles
        for level in levels
    ]
