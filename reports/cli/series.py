"""`qoracle series`: the exact polynomials of an expansion."""

from collections.abc import Callable
from typing import Any, TypeVar, get_args

import click

from oracle import series
from oracle.series.behrens import Form
from oracle.series.cumulants import MAX_NUMERIC_ORDER
from reports.cli import options
from reports.series.polynomials import Statement, as_json, as_latex, as_text

_Function = TypeVar("_Function", bound=Callable[..., Any])

DEFAULT_ORDER = 4
_RENDERERS = {"text": as_text, "latex": as_latex, "json": as_json}

_SUM = "T0 + T1 + T2 + ..."
_DEVIATE = "x is the normal deviate with the same tail probability"
_NORMAL = "Q and phi are the normal upper tail and density"
_CLASSICAL = {
    "t": (series.t_quantile, "u = 1/df"),
    "chi2": (series.chi2_quantile, "sd = sqrt(2*df)"),
    "z": (series.z_quantile, "sd = sqrt((1/df1 + 1/df2)/2), delta = 1/df1 - 1/df2"),
}
_BEHRENS_SYMBOLS: dict[Form, str] = {
    "reciprocal": "u1 = 1/df1, u2 = 1/df2, s = sin(theta), c = cos(theta)",
    "harmonic": "sigma = 1/df1 + 1/df2, delta = 1/df2 - 1/df1",
    "df1-infinite": "df1 is infinite, u2 = 1/df2, s = sin(theta), c = cos(theta)",
}
_CUMULANT_SYMBOLS = (
    "m and sd^2 are the mean and variance of a normal distribution near that of Y",
    "a = (k1 - m)/sd, b = k2/sd^2 - 1, c = k3/sd^3, d = k4/sd^4, ...; kj is cumulant j of Y",
)
_BEHRENS = ("behrens", "behrens-tail")
_FROM_CUMULANTS = ("cornish-fisher", "edgeworth")
NAMES = (*_BEHRENS, *_CLASSICAL, *_FROM_CUMULANTS)


def order_options(function: _Function) -> _Function:
    """`--order`, and the options that give cumulants of one's own."""
    for name, metavar, meaning in (
        ("--variance", "V", "With --cumulants: the variance of that normal.  [default: K2]"),
        ("--mean", "M", "With --cumulants: the mean of the normal to start from.  [default: K1]"),
        ("--cumulants", "K1,K2,...", "Your own cumulants: the mean, the variance, and so on."),
    ):
        function = click.option(name, metavar=metavar, help=meaning)(function)
    return click.option(
        "--order",
        type=int,
        metavar="K",
        help=f"The last term.  [default: {DEFAULT_ORDER}, or all that --cumulants allow]",
    )(function)


def given_order(name: str, order: int | None, flags: options.Flags) -> tuple[int, dict[str, Any]]:
    """The order, and the keywords that pass the user's cumulants on, if there are any."""
    given = [key for key in ("cumulants", "mean", "variance") if flags[key] is not None]
    if given and name not in _FROM_CUMULANTS:
        raise click.UsageError(f"{name} does not take --{given[0]}")
    if (text := flags["cumulants"]) is None:
        if given:
            raise click.UsageError(f"--{given[0]} needs --cumulants")
        return DEFAULT_ORDER if order is None else order, {}
    cumulants = [word.strip() for word in text.split(",")]
    keywords = {"cumulants": cumulants, "mean": flags["mean"], "variance": flags["variance"]}
    allowed = min(max(len(cumulants) - 2, 0), MAX_NUMERIC_ORDER)
    return allowed if order is None else order, keywords


@click.command(epilog=f"SERIES is one of {', '.join(NAMES)}.")
@click.argument("name", type=click.Choice(NAMES, case_sensitive=False), metavar="SERIES")
@order_options
@click.option(
    "--form",
    type=click.Choice(get_args(Form), case_sensitive=False),
    help="For Behrens' series: in 1/df1 and 1/df2 (the default); in their sum and difference and "
    "cosines of multiple angles; or with df1 infinite.",
)
@options.format_option(*_RENDERERS)
def command(
    name: str, order: int | None, form: Form | None, output_format: str, **flags: str | None
) -> None:
    """The exact polynomials of an asymptotic series."""
    if form is not None and name not in _BEHRENS:
        raise click.UsageError(f"{name} does not take --form")
    order, own = given_order(name, order, flags)
    if name in _BEHRENS:
        statement = _behrens(name, order, form or "reciprocal")
    elif name in _FROM_CUMULANTS:
        statement = _from_cumulants(name, order, own)
    else:
        derive, symbols = _CLASSICAL[name]
        statement = Statement(name, f"{name} = {_SUM}", [_DEVIATE, symbols], derive(order))
    click.echo(_RENDERERS[output_format](statement), nl=False)


def _behrens(name: str, order: int, form: Form) -> Statement:
    symbols = _BEHRENS_SYMBOLS[form]
    if name == "behrens":
        quantile = series.behrens_quantile(order, form=form)
        return Statement(name, f"d = {_SUM}", [_DEVIATE, symbols], quantile)
    tail = series.behrens_tail(order, form=form)
    return Statement(name, f"P(d > x) = Q(x) + phi(x)*({_SUM})", [_NORMAL, symbols], tail)


def _from_cumulants(name: str, order: int, own: dict[str, Any]) -> Statement:
    derive = series.cornish_fisher if name == "cornish-fisher" else series.edgeworth
    expansion = derive(order, **own)
    symbols: tuple[str, ...] = _CUMULANT_SYMBOLS
    if own:
        mean, variance = own["mean"] or own["cumulants"][0], own["variance"] or own["cumulants"][1]
        symbols = (f"m = {mean.strip()}, sd = sqrt({variance.strip()})",)
    if name == "edgeworth":
        equation = f"P(Y > m + sd*x) = Q(x) + phi(x)*({_SUM})"
        return Statement(name, equation, [_NORMAL, *symbols], expansion)
    equation = f"Y = {_SUM}" if own else f"(Y - m)/sd = {_SUM}"
    return Statement(name, equation, [_DEVIATE, *symbols], expansion)
