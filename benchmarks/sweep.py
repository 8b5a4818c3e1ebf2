"""Draw cases log-uniformly over the domain, and hold each 50-digit value against a second route.

Each value is also computed afresh at a random smaller number of digits, which must round alike.

python benchmarks/sweep.py [--cases 5000] [--seed 1] [--digits 50] [--jobs N] [FAMILY ...]
"""

import argparse
import math
import random
import signal
import sys
import time
from collections.abc import Callable
from fractions import Fraction
from functools import partial
from typing import NamedTuple

from checks.workers import ordered_map
from oracle import FAMILIES

FUNCTIONS = ("pdf", "cdf", "sf", "logcdf", "logsf", "ppf", "isf", "ppf", "isf")
PROMISED_SECONDS = 5
ABANDON_SECONDS = 120


class Case(NamedTuple):
    family: str
    parameters: dict[str, str | Fraction]
    function: str
    x: str | Fraction
    digits: int
    fewer_digits: int

    def __str__(self) -> str:
        arguments = ", ".join(f"{name}={show(value)}" for name, value in self.parameters.items())
        return f"{FAMILIES[self.family].__name__}({arguments}).{self.function}({show(self.x)})"


class Outcome(NamedTuple):
    case: Case
    seconds: list[float]  # of CPU, for each route
    failure: str | None


def show(value: str | Fraction) -> str:
    """A fraction lies just off a round number; write it so."""
    if isinstance(value, str):
        return repr(value)
    near = Fraction(round(2 * value), 2)
    gap = value - near
    size = math.log10(abs(gap.numerator)) - math.log10(gap.denominator) if gap else 0
    mantissa = round(gap / Fraction(10) ** math.floor(size), 3)
    return f"Fraction('{near}') + Fraction('{float(mantissa)}e{math.floor(size)}')"


def log_uniform(rng: random.Random, low: float, high: float) -> str:
    """A four-digit number from 10^low to 10^high."""
    power = rng.uniform(low, high)
    return f"{math.floor(1000 * 10 ** (power % 1)) / 1000}e{math.floor(power)}"


def tiny(rng: random.Random, decades: float) -> str:
    """A number below ½, whose exponent is itself log-uniform half of the time."""
    return log_uniform(rng, -(decades if rng.random() < 0.5 else decades ** rng.random()), -0.31)


def size(rng: random.Random, low: float, high: float, infinite: bool = False) -> str:
    kind = rng.random()
    if kind < 0.06 and infinite:
        return "inf"
    if kind > 0.94:
        return f"1e{rng.choice((low, high))}"
    return str(rng.randint(1, 60)) if kind > 0.84 else log_uniform(rng, low, high)


def angle(rng: random.Random) -> str | Fraction:
    kind = rng.random()
    if kind < 0.6:
        return f"{rng.uniform(0, 90):.3f}"
    return tiny(rng, 300) if kind < 0.8 else 90 - Fraction(tiny(rng, 300))


def probability(rng: random.Random, decades: float) -> str | Fraction:
    kind = rng.random()
    if kind < 0.65:
        return tiny(rng, decades)
    if kind < 0.8:
        return 1 - Fraction(tiny(rng, decades))
    return Fraction(1, 2) + rng.choice((-1, 1)) * Fraction(tiny(rng, 1000))


def shape(rng: random.Random) -> str:
    return size(rng, -6, 15)


def freedom(rng: random.Random) -> str:
    return size(rng, -6, 15, infinite=True)


def behrens_freedom(rng: random.Random) -> str:
    return size(rng, -1, 12 if rng.random() < 0.6 else 2, infinite=True)


def pairs(least: int, rng: random.Random) -> str:
    kind = rng.random()
    if kind < 0.3:
        return str(round(least * 1000 ** (rng.random() ** 2)))
    if kind < 0.55:
        return f"{rng.uniform(least, 60):.{rng.choice((1, 4))}f}"
    return "1e15" if kind > 0.95 else log_uniform(rng, 0.5, 15)


def correlation(rng: random.Random) -> str | Fraction:
    kind, sign = rng.random(), rng.choice((-1, 1))
    if kind < 0.5:
        return "0" if kind < 0.04 else f"{rng.uniform(-0.999, 0.999):.3f}"
    return sign * (Fraction(tiny(rng, 1000)) if kind < 0.7 else 1 - Fraction(tiny(rng, 1000)))


DRAWS: dict[str, tuple[Callable[[random.Random], str | Fraction], ...]] = {
    "normal": (),
    "t": (freedom,),
    "chi2": (shape,),
    "z": (freedom, freedom),
    "f": (freedom, freedom),
    "behrens": (behrens_freedom, behrens_freedom, angle),
    "beta": (shape, shape),
    "gamma": (shape,),
    "r": (partial(pairs, 3), correlation),
    "hsu-r1": (partial(pairs, 2), correlation),
    "hsu-r2": (partial(pairs, 2), correlation),
    "compound-poisson": (shape,),
}


def draw(rng: random.Random, family: str, digits: int) -> Case:
    """A case whose `x` is a probability; `run` turns it into a point where one is needed."""
    values = (draw_one(rng) for draw_one in DRAWS[family])
    parameters = dict(zip(FAMILIES[family].parameters, values, strict=True))
    p = probability(rng, 300 if family == "behrens" else 1000)
    return Case(family, parameters, rng.choice(FUNCTIONS), p, digits, int(digits ** rng.random()))


def estimate_near(case: Case) -> Fraction:
    """A correlation whose tail is about `case.x`. A short decimal would often be ±1."""
    df, rho = Fraction(case.parameters["n"]) - 1, Fraction(case.parameters["rho"])
    ratio = Fraction(str(FAMILIES["f"](df1=df, df2=df).isf(case.x, digits=25)))
    return 1 - 2 / (1 + ratio * (1 + rho) / (1 - rho))


def abandon(*_: object) -> None:
    raise TimeoutError(f"no answer in {ABANDON_SECONDS} s")


def run(case: Case) -> Outcome:
    signal.signal(signal.SIGPROF, abandon)
    seconds: list[float] = []
    try:
        signal.setitimer(signal.ITIMER_PROF, ABANDON_SECONDS)
        law = FAMILIES[case.family](**case.parameters)
        if case.function not in ("ppf", "isf") and "rho" in case.parameters:
            case = case._replace(x=estimate_near(case))
        elif case.function not in ("ppf", "isf"):
            point = str(law.isf(case.x, digits=25))
            # A tiny shape has quantiles such as 1e-2000000000, which no input can spell.
            mantissa, _, power = point.partition("e")
            case = case._replace(x=f"{mantissa}e{max(-(10**5), min(int(power or 0), 10**5))}")
        function, values = getattr(law, case.function), []
        for method in ("auto", "integral"):
            start = time.thread_time()
            values.append(function(case.x, case.digits, method))
            seconds.append(time.thread_time() - start)
        short = str(function(case.x, case.fewer_digits))
        expected = values[1].to_digits(case.fewer_digits)
    except Exception as error:
        return Outcome(case, seconds, f"{type(error).__name__}: {error}")
    finally:
        signal.setitimer(signal.ITIMER_PROF, 0)
    first, second = values
    if str(first) != str(second) or not first.ball.overlaps(second.ball):
        return Outcome(case, seconds, f"the routes differ: {first} and {second}")
    if short != expected:
        return Outcome(case, seconds, f"{second} is not {short}")
    slow = case.digits <= 50 and max(seconds) > PROMISED_SECONDS
    return Outcome(case, seconds, f"took {max(seconds):.1f} s" if slow else None)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("families", nargs="*", default=[*DRAWS, "behrens"])
    parser.add_argument("--cases", type=int, default=5000)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--digits", type=int, default=50)
    parser.add_argument("--jobs", type=int)
    options = parser.parse_args()
    rng = random.Random(options.seed)
    cases = [draw(rng, rng.choice(options.families), options.digits) for _ in range(options.cases)]
    outcomes = []
    for outcome in ordered_map(run, cases, options.jobs):
        outcomes.append(outcome)
        if outcome.failure:
            print(
                f"FAILED {outcome.case}, route {len(outcome.seconds)}: {outcome.failure}",
                flush=True,
            )
    for route, method in enumerate(("auto", "integral")):
        timed = sorted(
            ((o.seconds[route], str(o.case)) for o in outcomes if len(o.seconds) > route),
            reverse=True,
        )
        print(f"{method}: median {1000 * timed[len(timed) // 2][0]:.1f} ms; the slowest:")
        for spent, text in timed[:5]:
            print(f"  {spent:6.2f} s  {text}")
    failures = sum(outcome.failure is not None for outcome in outcomes)
    print(f"{len(outcomes)} cases, {failures} failed")
    return 1 if failures else 0


if __name__ == "__main__":
    sys.exit(main())
