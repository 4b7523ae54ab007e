"""Prints gas_condensate.tab: a made-up gas condensate of seven alkanes.

The equation of state is that of Peng and Robinson (1976), with no interaction parameters and with
Peneloux's shift of the volume. Viscosities are those of Lohrenz, Bray and Clark (1964), and the
tension is from parachors. The conductivities are rough.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

Vector = NDArray[np.float64]
R = 8.314462618

# Moles, g/mol, critical K, bar and L/mol, acentric factor, parachor, ideal J/(mol K) at 250, 350 K.
COMPONENTS = {
    "C1": (88.0, 16.043, 190.56, 45.99, 0.0986, 0.011, 77.0, 34.3, 38.0),
    "C2": (5.5, 30.069, 305.32, 48.72, 0.1458, 0.099, 108.0, 47.0, 59.0),
    "C3": (2.6, 44.096, 369.89, 42.51, 0.2000, 0.152, 150.3, 64.4, 83.9),
    "nC4": (1.4, 58.122, 425.13, 37.96, 0.2549, 0.201, 189.9, 86.9, 111.6),
    "nC6": (1.1, 86.175, 507.82, 30.44, 0.3696, 0.300, 271.0, 125.5, 162.0),
    "nC8": (0.9, 114.229, 568.74, 24.84, 0.4924, 0.398, 351.5, 165.5, 214.0),
    "nC10": (0.5, 142.282, 617.70, 21.03, 0.6098, 0.488, 433.5, 205.0, 266.0),
}
_COLUMNS = np.array(list(COMPONENTS.values())).T
FEED = _COLUMNS[0] / _COLUMNS[0].sum()
GRAMS, T_C, BAR_C, LITRES_C, OMEGA, PARACHOR, COLD_CP, WARM_CP = _COLUMNS[1:]
P_C = 1e5 * BAR_C
COVOLUME = 0.07780 * R * T_C / P_C
KAPPA = 0.37464 + 1.54226 * OMEGA - 0.26992 * OMEGA**2
SHIFT = 0.50033 * R * T_C / P_C * (0.25969 - (0.29056 - 0.08775 * OMEGA))


class Phase(NamedTuple):
    log_fugacities: Vector
    density: float
    enthalpy: float


def phase_of(x: Vector, p: float, t: float, is_gas: bool) -> Phase:
    critical = np.sqrt(0.45724 / P_C) * R * T_C
    roots = critical * (1 + KAPPA * (1 - np.sqrt(t / T_C)))
    root, b = x @ roots, x @ COVOLUME
    root_per_kelvin = -x @ (critical * KAPPA / (2 * np.sqrt(t * T_C)))
    big_a, big_b = root**2 * p / (R * t) ** 2, b * p / (R * t)
    cubic = [1, big_b - 1, big_a - big_b * (3 * big_b + 2), big_b * (big_b**2 + big_b - big_a)]
    real = [z.real for z in np.roots(cubic) if abs(z.imag) < 1e-12 and z.real > big_b]
    z = max(real) if is_gas else min(real)
    spread = np.log((z + (1 + 2**0.5) * big_b) / (z + (1 - 2**0.5) * big_b)) / 8**0.5
    attraction = big_a / big_b * (2 * roots / root - COVOLUME / b) * spread
    ideal = x @ (COLD_CP * (t - 250) + (WARM_CP - COLD_CP) * (t - 250) ** 2 / 200)
    departure = R * t * (z - 1) + (2 * t * root_per_kelvin - root) * root / b * spread
    mass = 1e-3 * x @ GRAMS
    return Phase(
        COVOLUME / b * (z - 1) - np.log(z - big_b) - attraction,
        float(mass / (z * R * t / p - x @ SHIFT)),
        float((ideal + departure - p * x @ SHIFT) / mass),
    )


def flash(p: float, t: float) -> tuple[float, Vector, Vector]:
    """The gas's share of the moles, and the gas and the liquid: by substitution from Wilson's K."""
    k = P_C / p * np.exp(5.373 * (1 + OMEGA) * (1 - T_C / t))
    for _ in range(5000):
        low, high = 0.0, 1.0
        for _ in range(50):
            share = (low + high) / 2
            is_short = FEED @ ((k - 1) / (1 + share * (k - 1))) > 0
            low, high = (share, high) if is_short else (low, share)
        x = FEED / (1 + share * (k - 1))
        x, y = x / x.sum(), k * x / (k @ x)
        gap = phase_of(x, p, t, False).log_fugacities - phase_of(y, p, t, True).log_fugacities
        k, before = np.exp(gap), k
        if np.abs(k / before - 1).max() < 1e-10:
            return round(share, 12), y, x
    raise ArithmeticError(f"no equilibrium at {p} Pa and {t} K")


def viscosity_of(x: Vector, density: float, t: float) -> float:
    def scale(t_c: Vector, grams: Vector, bar: Vector) -> Vector:
        found: Vector = t_c ** (1 / 6) / (grams**0.5 * (bar / 1.01325) ** (2 / 3))
        return found

    hot = 17.78e-5 * np.maximum(4.58 * t / T_C - 1.67, 0) ** 0.625
    pure = np.where(t / T_C > 1.5, hot, 34e-5 * (t / T_C) ** 0.94) / scale(T_C, GRAMS, BAR_C)
    dilute = (x * GRAMS**0.5) @ pure / (x @ GRAMS**0.5)
    reduced = density * (x @ LITRES_C) / (x @ GRAMS)
    dense = np.polyval([0.0093324, -0.040758, 0.058533, 0.023364, 0.1023], reduced) ** 4 - 1e-4
    return float(1e-3 * (dilute + dense / scale(x @ T_C, x @ GRAMS, x @ BAR_C)))


def columns_of(x: Vector, p: float, t: float, is_gas: bool) -> list[float]:
    here, pressed = phase_of(x, p, t, is_gas), phase_of(x, p + 10, t, is_gas)
    warmed = phase_of(x, p, t + 1e-3, is_gas)
    return [
        here.density,
        (pressed.density - here.density) / 10,
        (warmed.density - here.density) / 1e-3,
        viscosity_of(x, here.density, t),
        (warmed.enthalpy - here.enthalpy) / 1e-3,
        here.enthalpy,
        1.1e-4 * t + 1.3e-4 * here.density,
    ]


def row_at(p: float, celsius: float) -> list[float]:
    t = celsius + 273.15
    share, y, x = flash(p, t)
    gas, liquid = columns_of(y, p, t, True), columns_of(x, p, t, False)
    tension = (
        1e-3 * (PARACHOR @ (x * liquid[0] / (x @ GRAMS) - y * gas[0] / (y @ GRAMS)) / 1e3) ** 4
    )
    both = [value for pair in zip(gas, liquid, strict=True) for value in pair]
    return [p, celsius, float(share * (y @ GRAMS) / (FEED @ GRAMS)), *both, float(tension)]


def listed(values: list[float]) -> str:
    return "(" + ",".join(f"{value:.6g}" for value in values) + ")"


def main() -> None:
    pressures = [1e5 * bar for bar in (1, 3, 6, *range(10, 181, 10))]
    temperatures = [float(celsius) for celsius in (-30, -20, -10, 0, 7.5, 15, *range(25, 86, 10))]
    print("! Written by make_condensate_table.py")
    print('PVTTABLE LABEL = "condensate", PHASE = TWO,\\')
    print(f"PRESSURE = {listed(pressures)} Pa,\\\nTEMPERATURE = {listed(temperatures)} C,\\")
    names = "ROG,ROHL,DROGDP,DROHLDP,DROGDT,DROHLDT,VISG,VISHL,CPG,CPHL,HG,HHL,TCG,TCHL"
    print(f"COLUMNS = (PT,TM,RS,{names},SIGGHL)")
    for p in pressures:
        for celsius in temperatures:
            print(f"PVTTABLE POINT = {listed(row_at(p, celsius))}")


if __name__ == "__main__":
    main()
