import multiprocessing
import operator
import os
from itertools import count, islice

import pytest

from checks.workers import ordered_map


@pytest.mark.parametrize("jobs", [1, 3])
@pytest.mark.parametrize("size", [0, 1, 100])
def test_results_come_in_the_order_of_the_items(jobs, size):
    assert list(ordered_map(abs, range(0, -size, -1), jobs)) == list(range(size))


def test_the_work_is_done_in_other_processes():
    assert os.getpid() not in ordered_map(operator.call, [os.getpid] * 4, 2)


def test_an_endless_input_streams_and_leaves_no_worker():
    items = count()
    results = ordered_map(abs, items, 2)
    assert list(islice(results, 5)) == [0, 1, 2, 3, 4]
    results.close()
    assert next(items) < 100
    assert not multiprocessing.active_children()


def test_an_error_in_a_worker_is_raised_here_and_leaves_no_worker():
    with pytest.raises(ValueError, match="three"):
        list(ordered_map(int, ["1", "2", "three"], 2))
    assert not multiprocessing.active_children()
