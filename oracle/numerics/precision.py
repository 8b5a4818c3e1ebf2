"""The one place that touches `flint.ctx`.

FLINT's precision is shared by all threads, so the oracle takes turns under a lock. No proof
depends on the precision: a thread that changes it behind the lock can only widen our balls.
"""

import os
import threading

from flint import ctx

_lock = threading.RLock()


def _renew_lock() -> None:
    # A child may be forked while another thread, which it does not inherit, holds the lock.
    global _lock
    _lock = threading.RLock()


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_renew_lock)


class working_precision:
    """Hold the lock and compute at `bits`; then restore the caller's precision."""

    __slots__ = ("_bits", "_held", "_outer")

    def __init__(self, bits: int) -> None:
        self._bits = bits

    def __enter__(self) -> None:
        self._held = _lock
        self._held.acquire()
        self._outer = ctx.prec
        ctx.prec = self._bits

    def __exit__(self, *exception: object) -> None:
        ctx.prec = self._outer
        self._held.release()


def bits_for(digits: int) -> int:
    """The bits that carry `digits` decimal digits."""
    return digits * 3322 // 1000 + 1
