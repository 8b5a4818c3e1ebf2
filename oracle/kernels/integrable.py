"""A kernel's masses by direct integration of its weight, from a few bounds on that weight."""

from abc import abstractmethod

from flint import arb

from oracle.kernels.base import GUARD_BITS, Kernel
from oracle.numerics.boxes import Box
from oracle.numerics.quadrature import Ray, integrate


class IntegrableKernel(Kernel):
    """The density of y = log U is analytic near the real axis, and falls away from a centre."""

    mode: arb  # of y, or near it; it only decides which tail is integrated

    @abstractmethod
    def weight_at(self, y: arb, u: arb) -> arb:
        """The density of y, given both y and u = e^y."""

    @abstractmethod
    def bound(self, box: Box) -> arb:
        """The greatest modulus of the density of y in the box; not finite if it is singular."""

    @abstractmethod
    def beyond(self, y: arb, upward: bool) -> arb:
        """An upper bound on the mass beyond y."""

    @abstractmethod
    def steepness(self, u: arb) -> arb:
        """About how fast the logarithm of the density changes near u. It sizes the first panel."""

    def integrated_mass(self, u: arb, upper: bool, weight: arb) -> arb:
        """The mass beyond u, where the density of y is `weight`."""
        y = u.log()
        upward = y.mid() > self.mode
        if upward != upper and (rest := self.beyond(y, upward)) < arb(2) ** -self.precision:
            return 1 - arb(0, rest)
        if weight.rel_accuracy_bits() < 8:
            return arb(0, self.beyond(y, upper))  # too little precision to do better
        step = (16 / self.steepness(u)).mid()
        bits = self.bits if upward == upper else self.precision - GUARD_BITS // 2
        ray = Ray(self, y, step if upward else -step)
        tail = integrate(lambda y: self.weight_at(y, y.exp()), [ray], bits)
        return tail if upward == upper else 1 - tail
