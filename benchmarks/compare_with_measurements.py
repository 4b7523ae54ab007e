"""Scores flow_points on tables of measurements, beside the fluids package if it is installed.

The folder holds holdup.csv and patterns.csv: the input of flow_points, with the measured columns
holdup, dpdx and study in the first, and pattern (SS, SW, I, A, B or DB) in the second.
"""

import argparse
import csv
import importlib.util
import math
import subprocess
from pathlib import Path
from statistics import fmean

Row = dict[str, str]

KINDS = {"SS": "stratified", "SW": "stratified", "A": "annular"}
COLOURS = {"stratified": "tab:blue", "annular": "tab:green", "other": "tab:orange"}


def read(path: Path) -> list[Row]:
    with path.open(newline="") as file:
        return list(csv.DictReader(file))


def by_twophase(program: str, path: Path) -> list[Row]:
    done = subprocess.run([program, str(path)], check=True, capture_output=True, text=True)
    return list(csv.DictReader(done.stdout.splitlines()))


def by_fluids(row: Row) -> Row:
    """Woldesemayat and Ghajar's holdup, Gronnerud's friction, and Taitel and Dukler's pattern."""
    import fluids

    names = "D angle_deg usl usg rho_l rho_g mu_l mu_g sigma".split()
    bore, angle, usl, usg, rho_l, rho_g, mu_l, mu_g, sigma = (float(row[name]) for name in names)
    flux = rho_l * usl + rho_g * usg
    common = {"x": rho_g * usg / flux, "m": flux * math.pi / 4 * bore**2, "D": bore}
    common |= {"rhol": rho_l, "rhog": rho_g}
    viscous = common | {"mul": mu_l, "mug": mu_g, "roughness": float(row.get("roughness") or 0)}
    if "pattern" in row:
        return {"pattern": fluids.Taitel_Dukler_regime(angle=angle, **viscous)[0].split()[0]}
    void = fluids.Woldesemayat_Ghajar(sigma=sigma, P=float(row["p"]), angle=angle, **common)
    weight = ((1 - void) * rho_l + void * rho_g) * 9.81 * math.sin(math.radians(angle))
    return {"holdup": str(1 - void), "dpdx": str(-fluids.Gronnerud(**viscous) - weight)}


def pairs(measured: list[Row], predicted: list[Row], column: str) -> list[tuple[float, float]]:
    both = zip(measured, predicted, strict=True)
    return [(float(seen[column]), float(found[column])) for seen, found in both if seen[column]]


def kind(pattern: str) -> str:
    return KINDS.get(pattern, pattern if pattern in KINDS.values() else "other")


def score_holdups(name: str, measured: list[Row], predicted: list[Row]) -> None:
    holdups = [abs(found - seen) for seen, found in pairs(measured, predicted, "holdup")]
    gradients = [abs(found / seen - 1) for seen, found in pairs(measured, predicted, "dpdx")]
    gradient = f"{fmean(gradients):.1%}" if gradients else "not measured"
    print(f"{name}: holdup {fmean(holdups):.4f}, gradient {gradient}")


def score_patterns(name: str, measured: list[Row], predicted: list[Row]) -> None:
    kinds = [
        (kind(seen["pattern"]), kind(found["pattern"]), abs(float(seen["angle_deg"])))
        for seen, found in zip(measured, predicted, strict=True)
    ]
    level = fmean((a == "stratified") == (b == "stratified") for a, b, tilt in kinds if tilt <= 10)
    print(f"{name}: stratified or not {level:.1%}, kinds {fmean(a == b for a, b, _ in kinds):.1%}")


def draw(path: Path, holdups: list[list[Row]], patterns: list[list[Row]]) -> None:
    import matplotlib.pyplot as plt

    figure, axes = plt.subplots(2, 2, figsize=(9, 8), layout="constrained")
    for axis, column in zip(axes[0], ("holdup", "dpdx"), strict=True):
        for study in sorted({row["study"] for row in holdups[0]}):
            points = pairs(*of_study(holdups, study), column)
            axis.loglog([abs(p[0]) for p in points], [abs(p[1]) for p in points], ".", label=study)
        axis.axline((1, 1), (2, 2), color="grey", linewidth=0.7)
        title = "holdup" if column == "holdup" else "|dp/dx|, Pa/m"
        axis.set(title=title, xlabel="measured", ylabel="predicted")
    axes[0][0].legend()
    for axis, angle in zip(axes[1], (0, 90), strict=True):
        for name, colour in COLOURS.items():
            for rows, size, face in zip(patterns, (3, 8), (colour, "none"), strict=True):
                chosen = [
                    seen
                    for seen, row in zip(patterns[0], rows, strict=True)
                    if (float(seen["angle_deg"]), kind(row["pattern"])) == (angle, name)
                    and float(seen["D"]) > 0.04
                ]
                usg, usl = ([float(row[rate]) for row in chosen] for rate in ("usg", "usl"))
                label = name if rows is patterns[0] else None
                axis.loglog(usg, usl, "o", color=colour, label=label, ms=size, mfc=face)
        title = f"{angle}°, 51 mm: dots observed, rings predicted"
        axis.set(title=title, xlabel="usg, m/s", ylabel="usl, m/s")
    figure.legend(*axes[1][0].get_legend_handles_labels(), loc="outside lower center", ncols=3)
    figure.savefig(path, dpi=100)


def of_study(tables: list[list[Row]], study: str) -> tuple[list[Row], list[Row]]:
    chosen = [k for k, row in enumerate(tables[0]) if row["study"] == study]
    return [tables[0][k] for k in chosen], [tables[1][k] for k in chosen]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("program", help="the path of flow_points")
    parser.add_argument("folder", type=Path)
    parser.add_argument("--plot", type=Path, help="a picture to write, with matplotlib")
    args = parser.parse_args()

    paths = (args.folder / "holdup.csv", args.folder / "patterns.csv")
    holdups, patterns = ([read(path), by_twophase(args.program, path)] for path in paths)
    score_holdups("twophase", *holdups)
    for study in sorted({row["study"] for row in holdups[0]}):
        score_holdups(f"  {study}", *of_study(holdups, study))
    score_patterns("twophase", *patterns)
    if importlib.util.find_spec("fluids"):
        score_holdups("fluids", holdups[0], [by_fluids(row) for row in holdups[0]])
        score_patterns("fluids", patterns[0], [by_fluids(row) for row in patterns[0]])
    if args.plot:
        draw(args.plot, holdups, patterns)


if __name__ == "__main__":
    main()
