"""The peers: scikit-learn's Gaussian process, and Winnow's own emulators in hand-tuned NumPy."""

import json
import time
import warnings
from dataclasses import dataclass
from typing import Any, Callable

import numpy as np
from scipy.linalg import cholesky, solve_triangular
from scipy.linalg.blas import dtrmm
from sklearn.gaussian_process import GaussianProcessRegressor
from sklearn.gaussian_process.kernels import RBF, ConstantKernel, DotProduct, WhiteKernel
from threadpoolctl import threadpool_info

OUTPUT = ["metric", "site", "part"]
GAMMA = np.uint64(0x9E3779B97F4A7C15)


def blas() -> str:
    """Names the kernel that OpenBLAS chose."""
    found = {str(pool["architecture"]) for pool in threadpool_info() if "architecture" in pool}
    return ", ".join(found) or "unknown"


def timed(work: Callable[..., Any], *arguments: Any) -> tuple[float, Any]:
    start = time.perf_counter()
    result = work(*arguments)
    return time.perf_counter() - start, result


def fit_peer(design: Any, values: Any) -> Any:
    """Fits scikit-learn's Gaussian process: RBF with a scale per parameter, a line and noise."""
    smooth = ConstantKernel() * RBF(np.ones(design.shape[1]))
    kernel = smooth + ConstantKernel() * DotProduct() + WhiteKernel(1e-3)
    model = GaussianProcessRegressor(kernel, normalize_y=True, random_state=0)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        return model.fit(design, values)


def train_peer(design: Any, metrics: Any, targets: Any) -> list[tuple[Any, float, float]]:
    """Returns a model, a target and its sd for each output."""
    models = []
    for _, rows in metrics.merge(targets, on=OUTPUT, suffixes=("", "_target")).groupby(OUTPUT):
        model = fit_peer(design.loc[rows.member].to_numpy(), rows.value.to_numpy())
        models.append((model, rows.value_target.iloc[0], rows.sd.iloc[0]))
    return models


def candidates(seed: int, count: int, parameters: int) -> Any:
    """Returns the first candidates of a study with no constraints, by SplitMix64 as Winnow does."""
    def mix(state: Any) -> Any:
        state = (state ^ (state >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
        state = (state ^ (state >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
        return state ^ (state >> np.uint64(31))

    def steps(many: int) -> Any:
        return np.arange(1, many + 1, dtype=np.uint64) * GAMMA

    starts = mix(mix(np.array([seed], np.uint64) + GAMMA) + steps(count))
    return (mix(starts[:, None] + steps(parameters)) >> np.uint64(11)) * 2.0**-53


def stored(table: Any) -> dict[tuple[str, ...], dict[str, Any]]:
    """Returns the named arrays of each emulator in an exported table, with those that it shares."""
    found: dict[tuple[str, ...], dict[str, Any]] = {}
    for row in table.astype(str).itertuples():
        arrays = found.setdefault((row.metric, row.site, row.part, row.shared), {})
        arrays[row.name] = np.array(json.loads(row.numbers), float)
    return {
        key[:3]: found.get(("", "", "", key[3]), {}) | own for key, own in found.items() if key[0]
    }


class Basis:
    """A Matérn 5/2 covariance with a linear trend. All passes are in place, and sums are BLAS's."""

    def __init__(self, design: Any, centre: Any, lengths: Any, trend: Any, nugget: float) -> None:
        """Takes the prior variances of the slopes and then of the intercept as the trend."""
        self.centre, self.stretch, self.nugget = centre, 5**0.5 / lengths, nugget
        self.trend = trend / np.append(self.stretch, 1) ** 2
        own = self.lifted(design)
        self.distances = np.vstack([-2 * own[:, :-2].T, own[:, -1], own[:, -2]])
        self.loadings = (own[:, :-1] * self.trend).T.copy()
        factor = cholesky(self.covariances(design)[0] + nugget * np.eye(len(own)), lower=True)
        self.inverse = np.asfortranarray(solve_triangular(factor, np.eye(len(own)), lower=True))

    def lifted(self, points: Any) -> Any:
        """Returns the stretched points, 1 and their squared norms."""
        rows = np.ones((len(points), len(self.centre) + 2))
        stretched = np.multiply(points - self.centre, self.stretch, out=rows[:, :-2])
        np.einsum("ij,ij->i", stretched, stretched, out=rows[:, -1])
        return rows

    def covariances(self, points: Any) -> tuple[Any, Any]:
        """Returns each point's covariance with the members, and with itself."""
        rows = self.lifted(points)
        squared = rows @ self.distances
        np.abs(squared, out=squared)
        r = np.sqrt(squared)
        squared *= 1 / 3
        squared += r
        squared += 1
        squared /= np.exp(r, out=r)
        squared += np.matmul(rows[:, :-1], self.loadings, out=r)
        return squared, 1 + self.nugget + rows[:, :-1] ** 2 @ self.trend

    def variances(self, among: Any, own: Any) -> Any:
        """Returns the variances in units of the process variance, and overwrites its argument."""
        white = dtrmm(1.0, self.inverse, among.T, lower=1, overwrite_b=1).T
        return np.maximum(own - np.einsum("ij,ij->i", white, white), self.nugget)


@dataclass(frozen=True)
class Process:
    """An emulator of kind gp-matern52."""

    basis: Basis
    weights: Any
    offset: float
    variance: float

    @staticmethod
    def of(arrays: dict[str, Any]) -> "Process":
        basis = Basis(
            arrays["design"].reshape(len(arrays["values"]), -1),
            arrays["centre"],
            arrays["length_scales"],
            np.append(arrays["slope_variances"], arrays["intercept_variance"]),
            arrays["nugget"][0],
        )
        weights = basis.inverse.T @ (basis.inverse @ (arrays["values"] - arrays["offset"]))
        variance = arrays["variance"] * arrays.get("variance_inflation", 1)
        return Process(basis, weights, arrays["offset"][0], variance[0])

    def predict(self, points: Any) -> tuple[Any, Any]:
        among, own = self.basis.covariances(points)
        mean = self.offset + among @ self.weights
        return mean, self.variance * self.basis.variances(among, own)
