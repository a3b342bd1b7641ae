"""Prints resources/models/parametric.txt: three levels of each parametric vertical coordinate.

The formulas are those of appendix D of the CF conventions, in Pa or in metres upward.
"""

from typing import Any

import numpy as np

SCALES = {"hPa": 100, "km": 1000, "cm": 0.01}
S = "s=-0.125 -0.5 -0.875"
SEA = "eta=50 cm; depth=0.25 km"
CASES = [
    ("atmosphere_ln_pressure_coordinate", "p0=1000 hPa; lev=0.125 1 2"),
    ("atmosphere_sigma_coordinate", "sigma=0.25 0.5 1; ps=700 hPa; ptop=50 hPa"),
    ("atmosphere_sigma_coordinate", "sigma=0.25 0.5 1; ps=70000"),
    ("atmosphere_hybrid_sigma_pressure_coordinate",
     "a=0.25 0.125 0; b=0 0.5 1; p0=1000 hPa; ps=70000 Pa"),
    ("atmosphere_hybrid_sigma_pressure_coordinate", "ap=250 125 0 hPa; b=0 0.5 1; ps=70000 Pa"),
    ("atmosphere_hybrid_sigma_ln_pressure_coordinate",
     "lev=0.25 0.5 1; b=0 0.5 1; p0=1000 hPa; ps=70000 Pa"),
    ("atmosphere_hybrid_height_coordinate", "a=20 500 4000 m; b=1 0.75 0.25; orog=1.5 km"),
    ("atmosphere_sleve_coordinate",
     "a=0 0.25 0.5; b1=1 0.5 0.25; b2=1 0.125 0; ztop=20 km; zsurf1=900 m; zsurf2=0.25 km"),
    ("ocean_sigma_coordinate", f"sigma=-0.125 -0.5 -0.875; {SEA}"),
    ("ocean_sigma_coordinate", "sigma=-0.125 -0.5 -0.875; depth=250"),
    ("ocean_s_coordinate", f"{S}; {SEA}; a=5; b=0.375; depth_c=20 m"),
    ("ocean_s_coordinate_g1", f"{S}; {SEA}; C=-0.0625 -0.25 -0.75; depth_c=20 m"),
    ("ocean_s_coordinate_g2", f"{S}; {SEA}; C=-0.0625 -0.25 -0.75; depth_c=20 m"),
    ("ocean_sigma_z_coordinate",
     f"sigma=-0.25 -0.75 NaN; zlev=NaN NaN -90 m; {SEA}; depth_c=50 m"),
    ("ocean_sigma_z_coordinate",
     f"sigma=-0.25 -0.75 -1; zlev=-12 -37 -90 m; {SEA}; depth_c=50 m; nsigma=2"),
    ("ocean_double_sigma_coordinate",
     "sigma=0.25 0.75 1.5; depth=0.25 km; z1=100 m; z2=20 m; a=0.5; href=220 m; k_c=2"),
]


def parse(terms: str) -> dict[str, Any]:
    """An omitted term is zero."""
    found: dict[str, Any] = {"ptop": 0, "eta": 0}
    for term in terms.split("; "):
        name, text = term.split("=")
        words = text.split()
        scale = SCALES.get(words[-1], 1)
        found[name] = scale * np.array([float(w) for w in words if w not in (*SCALES, "m", "Pa")])
    return found


def air(name: str, t: dict[str, Any]) -> Any:
    if name == "ln_pressure":
        return t["p0"] * np.exp(-t["lev"])
    if name == "sigma":
        return t["ptop"] + t["sigma"] * (t["ps"] - t["ptop"])
    if name == "hybrid_sigma_pressure":
        return (t["ap"] if "ap" in t else t["a"] * t["p0"]) + t["b"] * t["ps"]
    if name == "hybrid_sigma_ln_pressure":
        return t["p0"] * t["lev"] * (t["ps"] / t["p0"]) ** t["b"]
    if name == "hybrid_height":
        return t["a"] + t["b"] * t["orog"]
    return t["a"] * t["ztop"] + t["b1"] * t["zsurf1"] + t["b2"] * t["zsurf2"]


def sea(name: str, t: dict[str, Any]) -> Any:
    eta, depth, k = t["eta"], t["depth"], np.arange(1, 4)
    if name == "sigma":
        return eta + t["sigma"] * (depth + eta)
    if name == "sigma_z":
        upper = k <= t["nsigma"] if "nsigma" in t else np.isnan(t["zlev"])
        column = np.minimum(t["depth_c"], depth) + eta
        return np.where(upper, eta + t["sigma"] * column, t["zlev"])
    if name == "double_sigma":
        z1, z2, sigma = t["z1"], t["z2"], t["sigma"]
        f = (z1 + z2) / 2 + (z1 - z2) / 2 * np.tanh(2 * t["a"] / (z1 - z2) * (depth - t["href"]))
        # This formula reaches +depth at the floor.
        return -np.where(k <= t["k_c"], sigma * f, f + (sigma - 1) * (depth - f))
    s, critical = t["s"], t["depth_c"]
    if name == "s":
        a, b = t["a"], t["b"]
        c = (1 - b) * np.sinh(a * s) / np.sinh(a)
        c += b * (np.tanh(a * (s + 0.5)) / (2 * np.tanh(0.5 * a)) - 0.5)
        return eta * (1 + s) + critical * s + (depth - critical) * c
    if name == "s_g1":
        stretched = critical * s + (depth - critical) * t["C"]
        return stretched + eta * (1 + stretched / depth)
    return eta + (eta + depth) * (critical * s + depth * t["C"]) / (critical + depth)


def main() -> None:
    for name, terms in CASES:
        realm, form = name.replace("_coordinate", "").split("_", 1)
        levels = (air if realm == "atmosphere" else sea)(form, parse(terms))
        print(name, terms, " ".join(f"{level:.10g}" for level in levels), sep="|")


if __name__ == "__main__":
    main()
