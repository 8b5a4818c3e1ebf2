"""What a check can report beside its findings: measurements, computed tables and plot data."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

Scale = Literal["linear", "log", "symlog"]


@dataclass(frozen=True)
class Measurement:
    """A computed figure, or with `headline` a computed sentence for the summary."""

    label: str
    value: str
    headline: bool = False


@dataclass(frozen=True)
class Listing:
    """A computed table."""

    title: str
    header: Sequence[str]
    rows: Sequence[Sequence[str]]


@dataclass(frozen=True)
class Curve:
    """A line, or separate points. Curves with one label look alike throughout a figure."""

    label: str
    x: Sequence[float]
    y: Sequence[float]
    style: Literal["line", "dashed", "points", "crosses", "envelope"] = "line"
    """An envelope is shaded from -y to y."""


@dataclass(frozen=True)
class Band:
    """A shaded range of y."""

    label: str
    low: float
    high: float


@dataclass(frozen=True, kw_only=True)
class Panel:
    """One pair of axes. On a polar panel, x is the angle in degrees and y the radius."""

    title: str = ""
    x_label: str
    y_label: str
    curves: Sequence[Curve]
    band: Band | None = None
    x_scale: Scale = "linear"
    y_scale: Scale = "linear"
    x_ticks: Sequence[tuple[float, str]] = ()
    polar: bool = False


@dataclass(frozen=True, kw_only=True)
class Heatmap:
    """A grid of values, the first row at the top, each written in its cell. None is blank."""

    title: str = ""
    x_label: str
    y_label: str
    value_label: str
    columns: Sequence[str]
    rows: Sequence[str]
    values: Sequence[Sequence[float | None]]
    limits: tuple[float, float] | None = None
    """The values at the two ends of the colour scale."""


@dataclass(frozen=True)
class Figure:
    """Panels that share a caption. Labels are plain Unicode text."""

    title: str
    caption: str
    panels: Sequence[Panel | Heatmap]


Exhibit = Measurement | Listing | Figure
