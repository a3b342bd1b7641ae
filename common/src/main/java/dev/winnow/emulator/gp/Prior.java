package dev.winnow.emulator.gp;

import dev.winnow.emulator.EmulatorState;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * The covariance of an output before any run is seen, in units of the process variance:
 *
 * <pre>c(x, x′) = k(z, z′) + Σₜ bₜ hₜ(z) hₜ(z′)</pre>
 *
 * plus the nugget between a run and itself. The sum is a regression on the terms h, whose
 * coefficients have normal priors and are integrated out.
 *
 * @param frame gives z from x
 * @param code the kernel k, as a {@link KernelCode}
 * @param hyper its hyperparameters
 * @param terms h
 * @param termVariances b
 * @param nugget the variance of what no smooth function explains
 */
record Prior(
    DesignScaling frame,
    double[] code,
    double[] hyper,
    List<RegressionTerm> terms,
    double[] termVariances,
    double nugget) {

  static Prior restore(EmulatorState state) {
    double[] centre = state.array("centre");
    double[] code = state.array("kernel");
    double[] variances = state.array("term_variances");
    double[] pairs = state.array("terms", 2 * variances.length);
    return new Prior(
        new DesignScaling(centre, state.array("width", centre.length)),
        code,
        state.array("hyperparameters", KernelCode.read(code).end()),
        IntStream.range(0, variances.length)
            .mapToObj(t -> new RegressionTerm((int) pairs[2 * t], (int) pairs[2 * t + 1]))
            .toList(),
        variances,
        state.number("nugget"));
  }

  Map<String, double[]> numbers() {
    return Map.of(
        "centre", frame.centre().clone(),
        "width", frame.width().clone(),
        "kernel", code.clone(),
        "hyperparameters", hyper.clone(),
        "terms",
            terms.stream().flatMapToDouble(t -> DoubleStream.of(t.first(), t.second())).toArray(),
        "term_variances", termVariances.clone(),
        "nugget", new double[] {nugget});
  }

  /** Returns the smoothness, if the kernel is one smooth radial kernel and the mean is linear. */
  Optional<Smoothness> smoothness(double[][] design) {
    if (!(KernelCode.read(code) instanceof NamedKernel kernel)
        || !kernel.isSmooth()
        || terms.stream().anyMatch(term -> term.order() > 1)) {
      return Optional.empty();
    }
    double greatest = 1 + nugget;
    for (int t = 0; t < terms.size(); t++) {
      int p = terms.get(t).first();
      greatest +=
          p == RegressionTerm.ABSENT
              ? termVariances[t]
              : termVariances[t]
                  * Smoothness.reach(design, p, frame.centre()[p])
                  / (frame.width()[p] * frame.width()[p]);
    }
    double[][] matrix = kernel.among(hyper, frame.apply(design)).values();
    return Optional.of(new Smoothness(kernel.curvatures(hyper, frame), matrix, greatest, nugget));
  }

  /** Returns the lower triangle of c, without the nugget, among points on the unit scale. */
  double[][] among(double[][] design) {
    double[][] points = frame.apply(design);
    double[][] matrix = KernelCode.read(code).among(hyper, points).values();
    for (int t = 0; t < terms.size(); t++) {
      Triangles.addOuter(matrix, termVariances[t], terms.get(t).at(points));
    }
    return matrix;
  }
}
