package dev.winnow.metric;

import java.util.Arrays;
import java.util.List;

/**
 * An output, with the value that each reference run gives it.
 *
 * @param base the output; where there are runs, its error leaves out their spread
 * @param runs the runs' ids, or none
 * @param references a value for each run
 */
record Reduced(Output base, List<String> runs, double[] references) {
  Reduced(Output output) {
    this(output, List.of(), new double[0]);
  }

  /** Returns the runs' mean, or else the observed value. */
  double observed() {
    return Arrays.stream(references).average().orElse(base.observed());
  }

  /** Returns what stands for the observed value in one reference run. */
  double inRun(int run) {
    return runs.isEmpty() ? base.observed() : references[run];
  }

  /** Returns the output, with the runs' mean as observed and their sample sd among its errors. */
  Output output() {
    double mean = observed();
    double squares = Arrays.stream(references).map(value -> (value - mean) * (value - mean)).sum();
    double sd = runs.size() < 2 ? 0 : Math.sqrt(squares / (runs.size() - 1));
    double error = Double.isNaN(mean) ? 0 : StrictMath.hypot(base.error(), sd);
    return new Output(base.id(), base.values(), mean, error, base.lat(), base.lon());
  }
}
