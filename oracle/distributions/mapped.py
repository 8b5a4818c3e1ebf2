"""Families that are a kernel under a change of variable: a monotone one, or a square."""

import math
from abc import abstractmethod
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial

from flint import arb, fmpq

from oracle.distributions.base import Distribution
from oracle.kernels.base import Kernel, kernel_quantile
from oracle.numerics.exact import Exact
from oracle.numerics.precision import working_precision

_HALF = fmpq(1, 2)


class _OnKernel(Distribution):
    @abstractmethod
    def _kernel(self, method: str, bits: int) -> Kernel:
        """The law of U."""

    @abstractmethod
    def _to_kernel(self, x: fmpq) -> fmpq | arb:
        """The u that belongs to x; a rational wherever it is one."""

    @abstractmethod
    def _from_kernel(self, u: arb) -> arb:
        """The x that belongs to u."""

    @contextmanager
    def _kernel_at(self, x: fmpq, method: str, bits: int) -> Iterator[tuple[Kernel, arb]]:
        kernel = self._kernel(method, bits)
        with working_precision(kernel.precision):
            extra = kernel.sensitivity(arb(self._to_kernel(x)))
            with working_precision(kernel.precision + extra):
                yield kernel, arb(self._to_kernel(x))

    def _point(self, p: fmpq, upper: bool, method: str, bits: int) -> arb:
        return self._from_kernel(kernel_quantile(partial(self._kernel, method), p, upper, bits))

    def _exact_kernel_mass(self, x: fmpq, upper: bool) -> fmpq | None:
        u = self._to_kernel(x)
        lower = self._kernel("auto", 1).exact_lower_mass(u) if isinstance(u, fmpq) else None
        return 1 - lower if upper and lower is not None else lower

    def _exact_weight(self, x: fmpq) -> fmpq | None:
        u = self._to_kernel(x)
        return self._kernel("auto", 1).exact_weight(u) if isinstance(u, fmpq) else None


class Monotone(_OnKernel):
    """X maps onto U one to one."""

    _decreasing = False

    @abstractmethod
    def _stretch(self, x: fmpq) -> fmpq:
        """|d log u / dx|."""

    def _end_density(self, at_high: bool) -> arb | Exact:
        """The limit of the density at a finite end of the support."""
        return fmpq(0)

    def _density(self, x: fmpq, method: str, bits: int) -> arb | Exact:
        if x in self.support:
            return self._end_density(x == self.support[1])
        with self._kernel_at(x, method, bits) as (kernel, u):
            return kernel.weight(u) * self._stretch(x)

    def _mass(self, x: fmpq, upper: bool, method: str, bits: int) -> arb | fmpq:
        if x == self.support[0]:
            return fmpq(int(upper))
        with self._kernel_at(x, method, bits) as (kernel, u):
            return kernel.mass(u, upper != self._decreasing)

    def _log_mass(self, x: fmpq, upper: bool, method: str, bits: int) -> arb | Exact:
        if x == self.support[0]:
            return fmpq(0) if upper else -math.inf
        with self._kernel_at(x, method, bits) as (kernel, u):
            log_mass = kernel.log_mass(u, upper != self._decreasing)
            if log_mass > -(2**-8):  # it is then as small as the other tail
                return (-kernel.mass(u, upper == self._decreasing)).log1p()
            return log_mass

    def _quantile(self, p: fmpq, upper: bool, method: str, bits: int) -> arb | fmpq:
        return self._point(p, upper != self._decreasing, method, bits)

    def _exact_density(self, x: fmpq) -> fmpq | None:
        weight = None if x in self.support else self._exact_weight(x)
        return None if weight is None else weight * self._stretch(x)

    def _exact_mass(self, x: fmpq, upper: bool) -> fmpq | None:
        return self._exact_kernel_mass(x, upper != self._decreasing)

    def _exact_log_mass(self, x: fmpq, upper: bool) -> fmpq | None:
        u = self._to_kernel(x)
        if upper == self._decreasing or not isinstance(u, fmpq):
            return None
        return self._kernel("auto", 1).exact_log_upper_mass(u)


class Symmetric(_OnKernel):
    """X is symmetric about 0, and U is a constant times X². `_from_kernel` gives the positive x."""

    @abstractmethod
    def _central_density(self, method: str, bits: int) -> arb | fmpq:
        """The density at 0."""

    def _density(self, x: fmpq, method: str, bits: int) -> arb | Exact:
        if x == 0:
            return self._central_density(method, bits)
        with self._kernel_at(x, method, bits) as (kernel, u):
            return kernel.weight(u) / abs(x)

    def _mass(self, x: fmpq, upper: bool, method: str, bits: int) -> arb | fmpq:
        if x == 0:
            return _HALF
        with self._kernel_at(x, method, bits) as (kernel, u):
            return kernel.mass(u, True) / 2 if upper == (x > 0) else (1 + kernel.mass(u, False)) / 2

    def _log_mass(self, x: fmpq, upper: bool, method: str, bits: int) -> arb | Exact:
        if x == 0:
            return -arb.const_log2()
        with self._kernel_at(x, method, bits) as (kernel, u):
            if upper == (x > 0):
                return kernel.log_mass(u, True) - arb.const_log2()
            return (-kernel.mass(u, True) / 2).log1p()

    def _quantile(self, p: fmpq, upper: bool, method: str, bits: int) -> arb | fmpq:
        if p == _HALF:
            return fmpq(0)
        size = self._point(2 * min(p, 1 - p), True, method, bits)
        return size if upper == (p < _HALF) else -size

    def _exact_density(self, x: fmpq) -> fmpq | None:
        weight = None if x == 0 else self._exact_weight(x)
        return None if weight is None else weight / abs(x)

    def _exact_mass(self, x: fmpq, upper: bool) -> fmpq | None:
        both = fmpq(1) if x == 0 else self._exact_kernel_mass(x, True)
        if both is None:
            return None
        return both / 2 if upper == (x > 0) else 1 - both / 2


def power_law_at_zero(exponent: fmpq, constant: fmpq) -> Exact:
    """The limit at 0 of a density that goes as x^(exponent − 1); `constant` if that is flat."""
    return math.inf if exponent < 1 else constant if exponent == 1 else fmpq(0)
