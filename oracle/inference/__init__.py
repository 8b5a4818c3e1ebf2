"""Tests of significance on exact data, with certified results."""

from oracle.inference.behrens import BehrensResult, behrens_test
from oracle.inference.hsu import HsuResult, hsu_tests
from oracle.inference.sample import Sample

__all__ = ["BehrensResult", "HsuResult", "Sample", "behrens_test", "hsu_tests"]
