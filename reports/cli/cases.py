"""The options with which `vectors` and `audit` choose their cases."""

from collections.abc import Callable, Iterable
from typing import Any, TypeVar

import click

from checks.audit.regimes import REGIMES
from oracle.distributions.base import FUNCTIONS
from oracle.numerics.ulps import PRECISIONS

_Function = TypeVar("_Function", bound=Callable[..., Any])


def split_names(
    _context: click.Context, _option: click.Parameter, given: Iterable[str]
) -> list[str]:
    return [name.strip().lower() for names in given for name in names.split(",")]


def names_option(kind: str, meaning: str) -> Callable[[_Function], _Function]:
    """An option that may be repeated, or take a list with commas. Passed in the plural."""
    return click.option(
        f"--{kind}", f"{kind}s", metavar="NAMES", multiple=True, callback=split_names, help=meaning
    )


def case_options(function: _Function) -> _Function:
    for option in (
        click.option(
            "--precision",
            type=click.Choice(list(PRECISIONS), case_sensitive=False),
            default="double",
            show_default=True,
            help="The floating-point format of inputs and results.",
        ),
        click.option("--seed", type=int, help="Chooses the cases.  [default: 0]"),
        names_option("regime", f"Any of {', '.join(REGIMES)}.  [default: all]"),
        names_option("function", f"Any of {', '.join(FUNCTIONS)}.  [default: all]"),
    ):
        function = option(function)
    return function
