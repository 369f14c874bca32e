"""Breadth-first search from 64 roots at once, one root to each bit of a word."""

import numpy as np
from numpy.typing import NDArray

from sisdash._checks import Floats
from sisdash._compiled import kernel, pick, popcount
from sisdash._random import STRIDE, draw_at, generator, new_counter
from sisdash.networks.graph import Ints, Network
from sisdash.networks.lattices import LATTICES

Words = NDArray[np.uint64]
Counts = NDArray[np.int64]

# Roots are sampled so that one level of the search visits about this many edge ends.
_TABLE_EFFORT = 320_000
_PAIR_EFFORT = 6_400_000


def _roots(net: Network, effort: int) -> Ints:
    count = 64 * max(1, effort // net.neighbours.size)
    if count >= net.n:
        return np.arange(net.n, dtype=np.int32)
    return generator(0, "roots").choice(net.n, count, replace=False).astype(np.int32)


def count_shell_edges(net: Network, depth: int) -> Floats:
    """Row ℓ − 1: shares of neighbours back, level and on, summed over pairs ℓ hops apart."""
    if net.lattice and net.p == 0:  # every cell looks the same, so one is an exact sample
        roots = np.arange(LATTICES[net.lattice].cell, dtype=np.int32)
    else:
        roots = _roots(net, _TABLE_EFFORT)
    return _count_edges(net.offsets, net.neighbours, roots, depth)


def sample_pairs(net: Network, depth: int, size: int) -> list[Ints]:
    """For ℓ = 1 … depth, about `size` pairs ℓ hops apart (all, if there are fewer)."""
    roots = _roots(net, _PAIR_EFFORT)
    met = _count_edges(net.offsets, net.neighbours, roots[:128], depth).sum(axis=1)
    expected = met * roots.size / min(128, roots.size)
    shares = np.minimum(1.0, size / np.maximum(expected, 1))
    counter = np.uint64(new_counter(generator(0, "pairs")))
    pairs, found = _sample(net.offsets, net.neighbours, roots, shares, 2 * size, counter)
    sampled = [pairs[shell, : min(count, 2 * size)].copy() for shell, count in enumerate(found)]
    return [net.edges() if net.edge_count <= 8 * size else sampled[0], *sampled[1:]]


@kernel
def _start(n: int, roots: Ints) -> Words:
    shell = np.zeros(n, np.uint64)
    for bit in range(roots.size):
        shell[roots[bit]] = np.uint64(1) << np.uint64(bit)
    return shell


@kernel
def _next_shell(offsets: Ints, neighbours: Ints, shell: Words, seen: Words) -> Words:
    following = np.empty_like(shell)
    for node in range(shell.size):
        reached = np.uint64(0)
        for entry in range(offsets[node], offsets[node + 1]):
            reached |= shell[np.uint32(neighbours[np.uint32(entry)])]
        following[node] = reached & ~seen[node]
        seen[node] |= reached
    return following


@kernel
def _count_edges(offsets: Ints, neighbours: Ints, roots: Ints, depth: int) -> Floats:
    sums = np.zeros((depth, 3))
    for first in range(0, roots.size, 64):
        shell = _start(offsets.size - 1, roots[first : first + 64])
        seen = shell.copy()
        for row in range(depth):
            before, shell = shell, _next_shell(offsets, neighbours, shell, seen)
            if not shell.any():
                break
            for node in range(shell.size):
                here, degree = shell[node], offsets[node + 1] - offsets[node]
                if here:
                    back = same = 0
                    for entry in range(offsets[node], offsets[node + 1]):
                        other = np.uint32(neighbours[np.uint32(entry)])
                        back += popcount(here & before[other])
                        same += popcount(here & shell[other])
                    share = 1 / degree
                    sums[row, 0] += back * share
                    sums[row, 1] += same * share
                    sums[row, 2] += (popcount(here) * degree - back - same) * share
    return sums


@kernel
def _sample(
    offsets: Ints,
    neighbours: Ints,
    roots: Ints,
    shares: Floats,
    room: int,
    counter: np.uint64,
) -> tuple[Ints, Counts]:
    """Keep each pair of shell ℓ with probability shares[ℓ − 1], in a reservoir of `room`."""
    pairs = np.empty((shares.size, room, 2), np.int32)
    found = np.zeros(shares.size, np.int64)
    skip = np.zeros(shares.size, np.int64)
    for first in range(0, roots.size, 64):
        shell = _start(offsets.size - 1, roots[first : first + 64])
        seen = shell.copy()
        for row in range(shares.size):
            shell = _next_shell(offsets, neighbours, shell, seen)
            if not shell.any():
                break
            gap, per_pair = skip[row], np.log1p(-shares[row])
            for node in range(shell.size):
                word = shell[node]
                while gap < popcount(word):
                    for _ in range(gap):
                        word &= word - np.uint64(1)
                    bit = popcount(~word & (word - np.uint64(1)))
                    word &= word - np.uint64(1)
                    counter += STRIDE
                    slot, rest = pick(draw_at(counter), np.uint64(found[row] + 1))
                    place = found[row] if found[row] < room else np.int64(slot)
                    if place < room:
                        pairs[row, place, 0], pairs[row, place, 1] = roots[first + bit], node
                    found[row] += 1
                    gap = np.int64(np.log((rest + 1.0) * 2.0**-64) / per_pair)
                gap -= popcount(word)
            skip[row] = gap
    return pairs, found
