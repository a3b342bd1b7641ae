package dev.winnow.emulator.gp;

import dev.winnow.emulator.EmulatorState;
import dev.winnow.numeric.Triangles;
import dev.winnow.numeric.Vectors;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * A covariance with any kernel and regression, in units of the process variance:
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
record GeneralCovariance(
    DesignScaling frame,
    double[] code,
    double[] hyper,
    List<RegressionTerm> terms,
    double[] termVariances,
    double nugget)
    implements Covariance {

  static GeneralCovariance restore(EmulatorState state) {
    double[] centre = state.array("centre");
    double[] code = state.array("kernel");
    double[] variances = state.array("term_variances");
    double[] pairs = state.array("terms", 2 * variances.length);
    DesignScaling frame = new DesignScaling(centre, state.array("width", centre.length));
    return new GeneralCovariance(
        frame,
        code,
        state.array("hyperparameters", KernelCode.read(code, frame).end()),
        IntStream.range(0, variances.length)
            .mapToObj(t -> new RegressionTerm((int) pairs[2 * t], (int) pairs[2 * t + 1]))
            .toList(),
        variances,
        state.number("nugget"));
  }

  Kernel kernel() {
    return KernelCode.read(code, frame);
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
    if (!(kernel() instanceof NamedKernel kernel)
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
    double greatestPrior = greatest;
    return kernel
        .curvatures(hyper)
        .map(
            curvatures ->
                new Smoothness(
                    curvatures,
                    kernel.among(hyper, frame.apply(design)).values(),
                    greatestPrior,
                    nugget));
  }

  /** Returns the lower triangle of c, without the nugget, among points on the unit scale. */
  double[][] among(double[][] design) {
    double[][] points = frame.apply(design);
    double[][] matrix = kernel().among(hyper, points).values();
    for (int t = 0; t < terms.size(); t++) {
      Triangles.addOuter(matrix, termVariances[t], terms.get(t).at(points));
    }
    return matrix;
  }

  @Override
  public double[][] among(double[][] design, double noise) {
    return Triangles.addDiagonal(among(design), Vectors.filled(design.length, nugget + noise));
  }
}
