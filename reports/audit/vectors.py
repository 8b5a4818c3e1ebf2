"""Reference values as CSV, JSON Lines, JSON or a C header. Each is written a line at a time."""

import json
import math
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from functools import cache
from importlib.metadata import version

from checks.audit.cases import Reference
from checks.audit.plan import Plan
from oracle.numerics.ulps import SINGLE, printed_value
from reports.audit.rows import case_row
from reports.output import FORMAT_VERSION
from reports.reading.rows import PARAMETERS
from reports.tables import csv_line


@cache
def made_with() -> str:
    return " ".join(f"{name} {version(name)}" for name in ("quantile-oracle", "python-flint"))


@dataclass(frozen=True)
class VectorFile:
    plan: Plan
    hexadecimal: bool = False

    def csv(self, references: Iterable[Reference]) -> Iterator[str]:
        # The origin is in columns, not in comments, which many CSV readers cannot skip.
        for position, reference in enumerate(references):
            row = {**self._row(reference), **self._origin()}
            if not position:
                yield csv_line(row)
            yield csv_line(map(str, row.values()))

    def jsonl(self, references: Iterable[Reference]) -> Iterator[str]:
        for reference in references:
            yield json.dumps({**self._row(reference), **self._origin()}) + "\n"

    def json(self, references: Iterable[Reference]) -> Iterator[str]:
        yield json.dumps(self._origin()).removesuffix("}") + ', "cases": ['
        for position, reference in enumerate(references):
            yield f"{',' if position else ''}\n{json.dumps(self._row(reference))}"
        yield "\n]}\n"

    def c(self, references: Iterable[Reference]) -> Iterator[str]:
        yield _C_OPENING.format(
            parameters=", ".join(PARAMETERS), precision=self.plan.precision.name, **self._origin()
        )
        for reference in references:
            case = reference.case
            numbers = [case.inputs.get(name, math.nan) for name in (*PARAMETERS, "x")]
            numbers += [self._rounded(reference), reference.condition]
            fields = [
                *map(json.dumps, (case.distribution, case.function, case.regime)),
                *map(_c_double, numbers),
                json.dumps(reference.value),
            ]
            yield f"    {{{', '.join(fields)}}},\n"
        yield _C_CLOSING

    def _origin(self) -> dict[str, object]:
        seed = str(self.plan.seed)
        return {"format_version": FORMAT_VERSION, "seed": seed, "made_with": made_with()}

    def _row(self, reference: Reference) -> dict[str, str]:
        text = float.hex if self.hexadecimal else repr
        single = {"single": text(self._rounded(reference))} if self.plan.precision == SINGLE else {}
        return {
            **case_row(reference.case, hexadecimal=self.hexadecimal),
            "value": reference.value,
            "double": text(reference.double),
            **single,
            "condition": f"{reference.condition:.6g}",
            "regime": reference.case.regime,
        }

    def _rounded(self, reference: Reference) -> float:
        # Rounding the double again would be wrong where it falls halfway between two singles.
        if self.plan.precision == SINGLE:
            return SINGLE.nearest(printed_value(reference.fifty_digits))
        return reference.double


WRITERS: dict[str, Callable[[VectorFile, Iterable[Reference]], Iterator[str]]] = {
    "csv": VectorFile.csv,
    "jsonl": VectorFile.jsonl,
    "json": VectorFile.json,
    "c": VectorFile.c,
}
SUFFIXES = {".jsonl": "jsonl", ".ndjson": "jsonl", ".json": "json", ".h": "c", ".hpp": "c"}


def _c_double(number: float) -> str:
    if math.isfinite(number):
        return number.hex()
    return {"nan": "NAN", "inf": "INFINITY", "-inf": "-INFINITY"}[str(number)]


_C_OPENING = """\
/* Certified reference values, written by `qoracle vectors`. For C99 or C++17. */
#ifndef QORACLE_VECTORS_H
#define QORACLE_VECTORS_H

#include <math.h>

#define QORACLE_FORMAT_VERSION {format_version}
#define QORACLE_SEED "{seed}"
#define QORACLE_MADE_WITH "{made_with}"

struct qoracle_vector {{
    const char *distribution, *function, *regime;
    double {parameters}; /* NAN where unused */
    double x;
    double expected; /* correctly rounded to {precision} precision */
    double condition; /* |x f'(x) / f(x)| */
    const char *value; /* in decimal, with every digit proved */
}};

static const struct qoracle_vector qoracle_vectors[] = {{
"""
_C_CLOSING = """\
};

#define QORACLE_VECTOR_COUNT (sizeof qoracle_vectors / sizeof qoracle_vectors[0])

#endif
"""
