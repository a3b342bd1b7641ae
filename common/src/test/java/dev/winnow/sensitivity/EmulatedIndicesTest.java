package dev.winnow.sensitivity;

import static org.assertj.core.api.Assertions.assertThat;

import dev.winnow.design.Designs;
import dev.winnow.emulator.FitException;
import dev.winnow.emulator.Prediction;
import dev.winnow.emulator.gp.GaussianProcessTrainer;
import dev.winnow.model.PriorDomain;
import dev.winnow.space.Parameter;
import dev.winnow.space.Space;
import dev.winnow.study.Loop;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.StatUtils;
import org.junit.jupiter.api.Test;

class EmulatedIndicesTest {
  /** Ishigami's function, with a = 7 and b = 0.1. Its indices are by Sobol' and Levitan (1999). */
  @Test
  void intervalsFromSmallEnsemblesCoverTheTrueIndices() throws FitException {
    double[] exact = {0.3139, 0.5576, 0.4424, 0.4424, 0, 0.2437};
    Space space =
        new Space(
            Stream.of("a", "b", "c").map(name -> new Parameter(name, 0, 1, false)).toList(),
            List.of());
    Experiment experiment = Experiment.of("sobol", new PriorDomain(space, null), 4096, 1);
    int[] covered = new int[2];
    double[] widths = new double[20];
    for (int seed = 0; seed < 20; seed++) {
      int members = 60 + 5 * seed;
      double[][] x = Designs.ofSpace(space, Loop.Method.MAXIMIN, members, seed, "test");
      double[] y = Stream.of(x).mapToDouble(EmulatedIndicesTest::ishigami).toArray();
      Prediction at =
          new GaussianProcessTrainer().train(x, y, seed).emulator().predict(experiment.points());
      List<Experiment.Index> plain = experiment.indices(at.mean());
      List<Experiment.Index> wide =
          experiment.widened(plain, at.mean(), StatUtils.mean(at.variance()), members);
      for (int i = 0; i < exact.length; i++) {
        covered[0] += plain.get(i).low() <= exact[i] && exact[i] <= plain.get(i).high() ? 1 : 0;
        covered[1] += wide.get(i).low() <= exact[i] && exact[i] <= wide.get(i).high() ? 1 : 0;
        widths[seed] += (wide.get(i).high() - wide.get(i).low()) / exact.length;
      }
    }

    System.out.println(
        "Of 120 Sobol intervals, plain and widened cover " + Arrays.toString(covered));
    assertThat(covered[0]).isLessThan(100);
    assertThat(covered[1]).isGreaterThanOrEqualTo(110);
    // They narrow as the emulator improves.
    assertThat(widths[19]).isLessThan(widths[0] / 5);
  }

  private static double ishigami(double[] unit) {
    double[] x = Arrays.stream(unit).map(u -> Math.PI * (2 * u - 1)).toArray();
    return Math.sin(x[0]) * (1 + 0.1 * Math.pow(x[2], 4)) + 7 * Math.pow(Math.sin(x[1]), 2);
  }
}
