"""Runs PyClaw and twophase in turn on shallow water and gas dynamics, and prints the ratios.

    FFLAGS="-O3 -march=native" pip install --no-binary clawpack clawpack numpy
    python benchmarks/compare_with_clawpack.py build/benchmarks/benchmarks/peer_run

Both take the same cells, fixed steps and doubles. Of Clawpack only the Fortran call is timed, with
its memory kept mapped; of twophase, whole steps. Each side's best of several turns counts.

Clawpack has no solver for a polytropic gas. Its Euler equations have the same solution while the
flow is smooth and isentropic, so they are the baseline, with one more component to carry.
"""

import argparse
import contextlib
import ctypes
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from enum import Enum
from pathlib import Path
from types import SimpleNamespace

import numpy as np
from numpy.typing import NDArray

State = NDArray[np.float64]

# For water at first order both compute the same formula, and may differ by one rounding a step.
# Else they are different methods, which differ in a few cells around each front of the dam break.
OTHER_METHOD_TOLERANCE = 1e-2

GAMMA = 1.4


class Model(Enum):
    WATER = "water"
    POLYTROPIC = "polytropic"
    EULER = "euler"


@dataclass(frozen=True)
class Work:
    model: Model
    periodic: bool
    order: int
    cells: int
    steps: int

    @property
    def dt(self) -> float:
        return 0.35 * 10 / self.cells  # the fastest wave is slower than 2.2

    @property
    def name(self) -> str:
        if self.model is Model.POLYTROPIC:
            return "polytropic"
        if self.model is Model.EULER:
            return "Euler, wave" if self.periodic else "Euler, Sod"
        return "smooth wave" if self.periodic else "dam break"

    @property
    def components(self) -> int:
        """Those that twophase carries."""
        return 3 if self.model is Model.EULER else 2

    def initial_state(self) -> State:
        """With all of Clawpack's components."""
        x = -5 + 10 * (np.arange(self.cells) + 0.5) / self.cells
        m = 2 + 0.2 * np.sin(np.pi * x / 5)
        if self.model is Model.POLYTROPIC:
            return np.array([m, 0.3 * m, m**GAMMA / (GAMMA - 1) + 0.3**2 * m / 2])
        if self.periodic:
            return np.array([m, 0.3 * m, 2.5 * m][: self.components])
        if self.model is Model.EULER:
            return np.array([np.where(x < 0, 1, 0.125), 0 * x, np.where(x < 0, 2.5, 0.25)])
        return np.array([np.where(x < 0, 3.0, 1.0), np.zeros_like(x)])


def keep_memory_mapped() -> None:
    """PyClaw allocates in every step, and would pay for the page faults each time."""
    trim_threshold, mmap_max = -1, -4  # of glibc's <malloc.h>
    mallopt = ctypes.CDLL(None).mallopt
    if not (mallopt(trim_threshold, -1) and mallopt(mmap_max, 0)):
        sys.exit("this C library cannot keep Clawpack's memory mapped")


def run_clawpack(work: Work) -> tuple[float, State]:
    from clawpack import pyclaw, riemann

    is_water = work.model is Model.WATER
    roe = riemann.shallow_roe_with_efix_1D if is_water else riemann.euler_with_efix_1D
    solver = pyclaw.ClawSolver1D(roe)
    solver.kernel_language = "Fortran"
    solver.order = work.order
    solver.limiters = pyclaw.limiters.tvd.MC
    solver.all_bcs = pyclaw.BC.periodic if work.periodic else pyclaw.BC.extrap
    solver.dt_variable = False
    solver.dt_initial = solver.dt = work.dt
    domain = pyclaw.Domain(pyclaw.Dimension(-5.0, 5.0, work.cells, name="x"))
    state = pyclaw.State(domain, solver.num_eqn)
    state.problem_data.update(grav=1.0, dry_tolerance=1e-3, sea_level=0.0, gamma=GAMMA)
    state.q[:] = work.initial_state()
    solution = pyclaw.Solution(state, domain)
    solver.setup(solution)

    seconds = 0.0
    fortran_step = solver.fmod.step1

    def timed_step(*arguments: object) -> object:
        nonlocal seconds
        start = time.perf_counter()
        result = fortran_step(*arguments)
        seconds += time.perf_counter() - start
        return result

    solver.fmod = SimpleNamespace(step1=timed_step)
    solver.evolve_to_time(solution, work.steps * work.dt)
    if solver.status["numsteps"] != work.steps:
        sys.exit(f"Clawpack took {solver.status['numsteps']} steps, not {work.steps}")
    return seconds, np.array(state.q[: work.components])


def run_twophase(program: Path, work: Work) -> tuple[float, State]:
    work.initial_state()[: work.components].tofile("state")
    model = work.model.value
    words = [program, model, work.order, int(work.periodic), work.steps, work.dt, "state"]
    seconds = float(subprocess.check_output([str(word) for word in words]))
    return seconds, np.fromfile("state").reshape(work.components, -1)


def compare(program: Path, work: Work, turns: int) -> bool:
    peer_times, our_times = [], []
    for _ in range(turns):
        seconds, peer = run_clawpack(work)
        peer_times.append(seconds)
        seconds, ours = run_twophase(program, work)
        our_times.append(seconds)
    change = np.abs(peer - work.initial_state()[: work.components]).sum()
    difference = np.abs(ours - peer).sum() / change
    rounding = work.steps * np.finfo(np.float64).eps * np.abs(peer).sum() / change
    is_same_formula = work.order == 1 and work.model is Model.WATER
    tolerance = rounding if is_same_formula else OTHER_METHOD_TOLERANCE
    peer_ns, our_ns = (min(t) * 1e9 / (work.cells * work.steps) for t in (peer_times, our_times))
    print(
        f"{work.name:11} {work.order:5} {work.cells:8} "
        f"{peer_ns:9.1f} {our_ns:9.2f} {peer_ns / our_ns:6.1f} {difference:11.1e}",
        flush=True,
    )
    return bool(difference < tolerance)


def main() -> None:
    parser = argparse.ArgumentParser(description="Compare twophase's speed with Clawpack's.")
    parser.add_argument("program", type=Path, help="the peer_run benchmark")
    parser.add_argument("--cells", type=int, nargs="+", default=[16384, 4_000_000])
    parser.add_argument("--turns", type=int, default=3)
    arguments = parser.parse_args()
    program, turns = arguments.program.resolve(), arguments.turns
    keep_memory_mapped()
    problems = [(model, order) for model in (Model.WATER, Model.POLYTROPIC) for order in (1, 2)]
    problems.append((Model.EULER, 2))

    print("ns per cell and step; the L1 difference is relative to the change of the state")
    print("problem     order    cells  Clawpack  twophase  ratio  difference")
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):  # PyClaw leaves a log
        try:
            agreed = [
                compare(program, Work(model, periodic, order, n, max(30, 2**24 // n)), turns)
                for n in arguments.cells
                for model, order in problems
                for periodic in (False, True)
                if periodic or model is not Model.POLYTROPIC
            ]
        except ModuleNotFoundError as missing:
            sys.exit(f"{missing}: see the top of this script for how to install it")
    if not all(agreed):
        sys.exit("the results do not agree")


if __name__ == "__main__":
    main()
