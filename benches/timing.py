"""Timing for the benchmarks in Python."""

import statistics
import time
from collections.abc import Callable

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
