"""Fits the constants of flow_patterns to measurements, or scores that fit on unseen studies.

Each fit starts from the middle of the bounds in constants.hpp, and not from the values there.
"""

import argparse
import ctypes
import re
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from functools import cache, partial
from pathlib import Path

import cma
import numpy as np
from measurements import GRADIENT, HOLDUP, INPUTS, Mask, Measurements, Numbers, errors

HEADER = Path(__file__).parent / "../include/twophase/pipeline/closure/constants.hpp"
DECLARED = re.findall(r"double (\w+) = [^;]+; +// \[(.+), (.+)\]", HEADER.read_text())
LOW, HIGH = (np.log([float(each[k]) for each in DECLARED]) for k in (1, 2))

# What each mean error counts in the loss, in the order of Measurements.scores.
WEIGHTS = (25, 6, 1.5, 22, 3, 8, 2.5, 1.2, 1, 2, 3, 1.5)
# Below this holdup, its relative error counts too.
THIN, THIN_WEIGHT = 0.15, 0.7
# No row counts for more than this error: a few are misprinted.
WORST_ERROR = 1.5
# Half as much again of a phase should leave this share of the gradient.
LEAST_GAIN, GAIN_WEIGHT = 0.93, 0.1
# Each generation is ranked on a sample of the rows, and on the hardest of many level points.
SAMPLE, LEVEL_POINTS, HARDEST, POPULATION = 2000, 20_000, 25, 20


@dataclass
class Closure:
    library: Path

    def __call__(self, constants: Numbers, inputs: Numbers, rounds: int) -> Numbers:
        inputs = np.ascontiguousarray(inputs)
        found = np.empty((len(inputs), 3))
        first, second, third = (ctypes.c_void_p(a.ctypes.data) for a in (constants, inputs, found))
        library_at(self.library).predict_points(first, rounds, len(inputs), second, third)
        return found


@cache
def library_at(path: Path) -> ctypes.CDLL:
    return ctypes.CDLL(str(path.resolve()))


def constants_at(place: Numbers) -> Numbers:
    return np.asarray(np.exp(LOW + np.clip(place, 0, 1) * (HIGH - LOW)))


def level_points(random: np.random.Generator) -> Numbers:
    ranges: dict[str, tuple[float, float]] = {
        "D": (0.05, 1),
        "usl": (1e-2, 3),
        "usg": (0.1, 30.0),
        "rho_l": (600, 1050),
    }
    ranges |= {
        "rho_g": (1, 200),
        "mu_l": (2e-4, 0.1),
        "mu_g": (1e-5, 2.5e-5),
        "sigma": (1e-4, 0.07),
    }
    points = np.zeros((LEVEL_POINTS, len(INPUTS)))
    for name, (low, high) in ranges.items():
        # They crowd towards the bounds, where the hard ones lie.
        shares = random.beta(0.5, 0.5, LEVEL_POINTS)
        points[:, INPUTS.index(name)] = low * (high / low) ** shares
    return points


def gains(closure: Closure, constants: Numbers, points: Numbers) -> Numbers:
    """Of the gradient, by half as much again of the gas."""
    faster = points.copy()
    faster[:, INPUTS.index("usg")] *= 1.5
    before, after = (closure(constants, each, 4)[:, GRADIENT] for each in (points, faster))
    return np.asarray(after / before)


class Loss:
    def __init__(self, closure: Closure, data: Measurements, among: Mask) -> None:
        self.closure, self.data, self.scores = closure, data, data.scores()
        # Fan's holdups are rounded to 0.01.
        thin = among & (data.seen[:, HOLDUP] < THIN) & (data.seen[:, HOLDUP] > 0.011)
        pairs = zip(WEIGHTS, self.scores, strict=True)
        terms = [weight * data.weights(score, among) for weight, score in pairs]
        self.weights = np.array([*terms, THIN_WEIGHT * thin / thin.sum()])
        self.random = np.random.default_rng(1)
        self.hardest = np.empty((0, len(INPUTS)))

    def find_hardest(self, constants: Numbers) -> None:
        points = np.vstack([self.hardest, level_points(self.random)])
        self.hardest = points[np.argsort(gains(self.closure, constants, points))[:HARDEST]]

    def of_sample(self, places: list[Numbers]) -> list[float]:
        # A row is drawn by how much it can change the loss: holdups and gradients move little.
        spread = [{HOLDUP: 0.02, GRADIENT: 0.1}.get(each.column, 0.5) for each in self.scores]
        stake = np.array([*spread, 0.1]) @ self.weights
        chance = np.minimum(SAMPLE * stake / stake.sum(), 1)
        rows = self.random.random(len(chance)) < chance
        weights = self.weights[:, rows] / chance[rows]
        inputs, seen = self.data.inputs[rows], self.data.seen[rows]

        def loss(constants: Numbers) -> float:
            found = self.closure(constants, inputs, 1)
            thin = abs(np.log(found[:, HOLDUP] / seen[:, HOLDUP]))
            each = np.array([*(errors(score, seen, found) for score in self.scores), thin])
            falls = np.maximum(LEAST_GAIN - gains(self.closure, constants, self.hardest), 0)
            return float((weights * np.fmin(each, WORST_ERROR)).sum() + GAIN_WEIGHT * falls.sum())

        return [loss(constants_at(place)) for place in places]


def fit(closure: Closure, data: Measurements, generations: int, left_out: str = "") -> Numbers:
    """By CMA-ES. The result is the mean of the last quarter of its generations."""
    loss = Loss(closure, data, data.study != left_out)
    options = {"bounds": [0, 1], "popsize": POPULATION, "CMA_diagonal": True, "seed": 1}
    search = cma.CMAEvolutionStrategy([0.5] * len(DECLARED), 0.2, options | {"verbose": -9})
    means = [np.full(len(DECLARED), 0.5)]
    for generation in range(generations):
        if generation % 15 == 0:
            loss.find_hardest(constants_at(means[-1]))
        places = search.ask()
        search.tell(places, loss.of_sample(places))
        means.append(search.result.xfavorite)
    return constants_at(np.mean(means[-generations // 4 :], axis=0))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("library", type=Path, help="the path of libclosure_points.so")
    parser.add_argument("folder", type=Path, help="with the tables of measurements.py")
    parser.add_argument("--unseen", action="store_true", help="leave out one study at a time")
    parser.add_argument("--generations", type=int, default=200)
    parser.add_argument("--processes", type=int)
    args = parser.parse_args()
    closure, data = Closure(args.library), Measurements(args.folder)
    fit_without = partial(fit, closure, data, args.generations)

    if not args.unseen:
        constants = fit_without("")
        for (name, *_), value in zip(DECLARED, constants, strict=True):
            print(f"{name} = {value:.3g}")
        data.report(closure(constants, data.inputs, 0))
        return
    found = np.empty_like(data.seen)
    studies = np.unique(data.study)
    with ProcessPoolExecutor(args.processes) as pool:
        for study, constants in zip(studies, pool.map(fit_without, studies), strict=True):
            rows = data.study == study
            found[rows] = closure(constants, data.inputs[rows], 0)
            print(study, *(f"{value:.3g}" for value in constants), flush=True)
    print(f"Each of {len(studies)} studies, by a fit to the others:")
    data.report(found)


if __name__ == "__main__":
    main()
