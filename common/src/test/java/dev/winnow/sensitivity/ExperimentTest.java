package dev.winnow.sensitivity;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.winnow.emulator.Emulator;
import dev.winnow.emulator.Ensembles;
import dev.winnow.expression.Expression;
import dev.winnow.model.EmulatedModel;
import dev.winnow.model.PriorDomain;
import dev.winnow.sensitivity.Experiment.Index;
import dev.winnow.space.Space;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.ToDoubleFunction;
import org.junit.jupiter.api.Test;

class ExperimentTest {
  private static final PriorDomain CUBE = new PriorDomain(Ensembles.cube(3), null);

  private static double ishigami(double[] unit) {
    double[] x = Arrays.stream(unit).map(u -> Math.PI * (2 * u - 1)).toArray();
    return Math.sin(x[0]) * (1 + 0.1 * Math.pow(x[2], 4)) + 7 * Math.pow(Math.sin(x[1]), 2);
  }

  private static List<Index> run(
      String method, PriorDomain domain, int samples, ToDoubleFunction<double[]> model) {
    Experiment experiment = Experiment.of(method, domain, samples, 1);
    assertThat(domain.inside(experiment.points())).hasSize(experiment.points().length);
    return experiment.indices(Ensembles.run(model, experiment.points()));
  }

  private static double[] values(List<Index> indices, String name) {
    return indices.stream()
        .filter(one -> one.name().equals(name))
        .mapToDouble(Index::value)
        .toArray();
  }

  /** The closed form for a = 7 and b = 0.1 is that of Sobol and Levitan (1999). */
  @Test
  void anEmulatorOfThreeHundredRunsGivesIshigamisIndices() {
    double[][] design = Ensembles.points(new Random(1), 300, 3);
    Emulator emulator =
        Ensembles.fit(design, Ensembles.run(ExperimentTest::ishigami, design)).emulator();
    Experiment experiment = Experiment.of("sobol", CUBE, 16_384, 1);
    List<Index> indices =
        experiment.indices(
            new EmulatedModel(List.of(emulator), false).means(experiment.points()).get(0));
    assertThat(values(indices, "first"))
        .containsExactly(new double[] {0.3139, 0.4424, 0}, within(0.03));
    assertThat(values(indices, "total"))
        .containsExactly(new double[] {0.5576, 0.4424, 0.2437}, within(0.03));
  }

  /** Uniform on the triangle a + b < 1, a has variance 1/18, and E[a | b] has 1/72. */
  @Test
  void underAConstraintTheIndicesAreThoseOfDependentInputsAndTheirIntervalsHoldThem() {
    Space space = Ensembles.cube(3);
    String sum = space.names().get(0) + " + " + space.names().get(1) + " < 1";
    PriorDomain triangle =
        new PriorDomain(
            new Space(space.parameters(), List.of(Expression.parse(sum, "test"))), null);
    double[] exact = {1, 0.75, 0.25, 0, 0, 0};
    List<Index> indices = run("sobol", triangle, 20_000, x -> x[0]);
    for (int i = 0; i < exact.length; i++) {
      Index index = indices.get(i);
      assertThat(exact[i]).isBetween(index.low() - 1e-4, index.high() + 1e-4);
      assertThat(index.high() - index.low()).isLessThan(0.06);
    }
    assertThat(values(run("morris", triangle, 5000, x -> x[0] + x[1] / 2), "mu_star"))
        .containsExactly(new double[] {1, 0.5, 0}, within(0.04));
  }

  @Test
  void failedRunsAreLeftOutAndAConstantHasNoIndices() {
    ToDoubleFunction<double[]> failing = x -> x[2] > 0.9 ? Double.NaN : 2 * x[0] + x[1];
    assertThat(values(run("sobol", CUBE, 4096, failing), "total"))
        .containsExactly(new double[] {0.8, 0.2, 0}, within(0.01));
    assertThat(values(run("r2", CUBE, 20_000, failing), "r2"))
        .containsExactly(new double[] {0.8, 0.2, 0}, within(0.02));
    assertThat(values(run("oat", CUBE, 11, failing), "range"))
        .containsExactly(new double[] {2, 1, 0}, within(1e-12));
    assertThat(run("sobol", CUBE, 64, x -> 0.1))
        .allMatch(index -> Double.isNaN(index.value()) || index.value() == 0);
  }

  /** The effects of bc are ±c or ±b at the levels 1/8, 3/8, 5/8 and 7/8: 0.5 ± √5/8. */
  @Test
  void morrisTellsALinearEffectFromAnInteraction() {
    List<Index> indices = run("morris", CUBE, 2000, x -> -2 * x[0] + x[1] * x[2]);
    assertThat(values(indices, "effect")).containsExactly(new double[] {2, 0.5, 0.5}, within(0.02));
    assertThat(values(indices, "mu_star"))
        .containsExactly(new double[] {1, 0.25, 0.25}, within(0.01));
    double sigma = Math.sqrt(5) / 8 / 2;
    assertThat(values(indices, "sigma"))
        .containsExactly(new double[] {0, sigma, sigma}, within(0.01));
  }

  @Test
  void oneAtATimeHoldsTheOthersAtTheirUsualValues() {
    List<Index> indices = run("oat", CUBE, 21, x -> -4 * x[0] * x[1] + Math.pow(2 * x[2] - 1, 2));
    assertThat(values(indices, "change")).containsExactly(new double[] {-2, -2, 0}, within(1e-12));
    assertThat(values(indices, "relative"))
        .containsExactly(new double[] {1, 1, 0.5}, within(1e-12));
  }
}
