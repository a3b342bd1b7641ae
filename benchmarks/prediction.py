#!/usr/bin/python3
"""Times a Gaussian process's mean and variance, with no shortcut, beside hand-tuned NumPy.

Both have one thread and the same emulator. It also gives each kernel's share of the measured peak
of multiply-adds, and fails if a kernel allocates, as an emulated Vector API does. JAVA_OPTS is
honoured: -XX:UseAVX=2 gives AVX2 on a processor with AVX-512.
"""

import argparse
import json
import os
import subprocess
from typing import Any

import numpy as np
from threadpoolctl import threadpool_limits

from harness import ROOT, java, prepare
from peers import Process, blas, timed

SOURCE = ROOT / "common/src/test/java/dev/winnow/numeric/KernelSpeed.java"
# Rows for each prediction: NumPy is timed with each, and its best time counts.
BATCHES = (125, 250, 500, 2_000)


def predict(process: Process, points: Any, batch: int) -> None:
    for first in range(0, len(points), batch):
        process.predict(points[first:first + batch])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--members", default="100")
    parser.add_argument("--parameters", default="10")
    options = parser.parse_args()
    prepare()
    command = [*java(), "--add-modules=jdk.incubator.vector", *os.getenv("JAVA_OPTS", "").split()]
    command += [str(SOURCE), options.members, options.parameters]
    lines = subprocess.run(command, capture_output=True, check=True, text=True).stdout.splitlines()
    found = {name: np.array(json.loads(text)) for name, text in (x.split(" ", 1) for x in lines)}

    process = Process.of(found)
    points = np.random.default_rng(1).random((100_000, int(options.parameters)))
    with threadpool_limits(1):
        peer = min(timed(predict, process, points, n)[0] for n in BATCHES * 3) / len(points) * 1e9
    _, ours, allocated = found["whole"]
    print(f"Winnow ({found['kernels']}): {ours:.0f} ns and {allocated:.1f} bytes a point")
    if "peak" in found:
        peak = found["peak"][0] / found["peak"][1]
        print(f"The peak is {peak:.1f} multiply-adds a ns")
        for kernel in ("distances", "correlations", "sum", "squares"):
            operations, each, _ = found[kernel]
            print(f"  {kernel}: {each:.0f} ns, {operations / each / peak:.0%} of the peak")
    print(f"NumPy (BLAS kernel {blas()}): {peer:.0f} ns")
    print(f"Ratio: {peer / ours:.1f}")
    mean, variance = process.predict(found["points"].reshape(-1, int(options.parameters)))
    np.testing.assert_allclose(found["predicted_means"], mean, atol=1e-7)
    np.testing.assert_allclose(found["predicted_variances"], variance, rtol=1e-4)
    if allocated > 1:
        raise SystemExit("The kernels allocate.")


if __name__ == "__main__":
    main()
