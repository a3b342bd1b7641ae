"""Prints scikit-learn's predictions with each kernel, for KernelTest.

It needs NumPy and scikit-learn, and warns twice of a logarithm of zero. From common/src/test:

    /usr/bin/python3 python/kernel_references.py > resources/dev/winnow/emulator/gp/kernels.json
"""

import json
from typing import Any

import numpy as np
import sklearn
from sklearn.gaussian_process import GaussianProcessRegressor
from sklearn.gaussian_process.kernels import (
    RBF,
    ConstantKernel,
    DotProduct,
    ExpSineSquared,
    Matern,
    RationalQuadratic,
    WhiteKernel,
)


class OneColumn(ExpSineSquared):  # type: ignore[misc]
    """The periodic kernel on one parameter. On several, scikit-learn's is not positive definite."""

    def __init__(self, column: int, length_scale: float, periodicity: float) -> None:
        super().__init__(length_scale, periodicity)
        self.column = column

    def __call__(self, x: Any, y: Any = None, eval_gradient: bool = False) -> Any:
        other = None if y is None else y[:, [self.column]]
        return super().__call__(x[:, [self.column]], other, eval_gradient)


LENGTHS = [0.4, 1.3, 2.5]
UNUSED = 1e12
LINEAR = 0.25 * DotProduct(0)
# A study's text: Winnow's hyperparameters, and the same kernel in scikit-learn. The former are a
# length for each parameter used, of a, b and c, and then any shape. Each kernel has a case alone.
KERNELS = {
    "constant": ([], ConstantKernel(1)),
    "linear": ([2, 2, 2], LINEAR),
    "polynomial(3)": ([0.5, 0.5, 0.5], (4 * DotProduct(0.5)) ** 3),
    "rbf": (LENGTHS, RBF(LENGTHS)),
    "matern32": (LENGTHS, Matern(LENGTHS, nu=1.5)),
    "matern52(a, c)": ([0.4, 2.5], Matern([0.4, UNUSED, 2.5], nu=2.5)),
    "periodic(a, c)": ([0.8, 1.7, 0.6], OneColumn(0, 0.8, 0.6) * OneColumn(2, 1.7, 0.6)),
    "periodic(0.25, b)": ([1.1], OneColumn(1, 1.1, 0.25)),
    "rational-quadratic": ([0.7, 0.7, 0.7, 0.4], RationalQuadratic(0.7, alpha=0.4)),
    "linear + rbf * matern32(a, b)": (
        [2, 2, 2, *LENGTHS, 0.7, 0.9, 3],
        LINEAR + 3 * RBF(LENGTHS) * Matern([0.7, 0.9, UNUSED], nu=1.5),
    ),
}


def main() -> None:
    random = np.random.default_rng(1)
    design = random.uniform(size=(15, 3)).round(3)
    points = random.uniform(-0.1, 1.1, size=(6, 3)).round(3)
    values = (np.sin(5 * design[:, 0]) + 3 * design[:, 1] * design[:, 2]).round(4)
    noise = random.uniform(0, 0.05, size=15).round(3)
    cases: dict[str, Any] = {}
    for text, (hyper, kernel) in KERNELS.items():
        # A linear mean whose intercept and slopes have the variances 8 and 2.
        whole = kernel + 2 * DotProduct(2) + WhiteKernel(1e-3)
        model = GaussianProcessRegressor(1.7 * whole, alpha=1.7 * noise, optimizer=None)
        mean, sd = model.fit(design - 0.5, values).predict(points - 0.5, return_std=True)
        cases[text] = {"hyper": hyper, "mean": mean.tolist(), "variance": (sd**2).tolist()}
    whole_file = {
        "source": f"scikit-learn {sklearn.__version__}, by kernel_references.py",
        "design": design.tolist(),
        "values": values.tolist(),
        "noise": noise.tolist(),
        "points": points.tolist(),
        "cases": cases,
    }
    print(json.dumps(whole_file))


if __name__ == "__main__":
    main()
