"""`qoracle quantile`: one quantile."""

import click

from reports.cli import options
from reports.cli.values import print_value


@click.command(epilog=options.FAMILIES_HELP)
@options.family_argument
@options.parameter_options
@options.tail_options
@options.digits_option()
@options.method_option
@options.format_option("text", "json")
def command(
    distribution: str, digits: int, method: str, output_format: str, **flags: str | None
) -> None:
    """A certified quantile. The tail must be named."""
    law = options.distribution_from(distribution, flags)
    function, p, x = options.given_quantile(flags)
    value = getattr(law, function)(p, digits=digits, method=method)
    parameters = options.given_parameters(type(law), flags)
    print_value(value, law, {"function": function, **parameters, "x": x}, output_format)
