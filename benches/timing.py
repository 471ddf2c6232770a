"""Timing for the benchmarks in Python."""

import statistics
import time
from collections.abc import Callable
from typing import TypeVar

T = TypeVar("T")

ROUNDS = 7
#: A timing repeats its work for at least so many seconds.
SHORTEST = 0.05


def seconds(work: Callable[[], object]) -> float:
    start = time.perf_counter()
    calls = 0
    while (elapsed := time.perf_counter() - start) < SHORTEST:
        work()
        calls += 1
    return elapsed / calls


def compare(
    name: str, ours: Callable[[], object], theirs: Callable[[], object], *, rounds: int = ROUNDS
) -> None:
    times = [(seconds(ours), seconds(theirs)) for _ in range(rounds)]
    own, other = (1e3 * statistics.median(column) for column in zip(*times, strict=True))
    print(f"{name:<44}{own:>10.3f}{other:>10.3f}{other / own:>8.1f}")


def compare_growth(
    name: str, work: Callable[[T], object], large: T, small: T, *, rounds: int = 3
) -> None:
    """Time the ``work`` on a ``large`` case, against ten times one that is a tenth of its size."""
    name += "; ten times a tenth"
    compare(name, lambda: work(large), lambda: [work(small) for _ in range(10)], rounds=rounds)
