package dev.winnow.diagnosis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.winnow.emulator.Emulator;
import dev.winnow.emulator.EmulatorState;
import dev.winnow.emulator.Estimate;
import dev.winnow.expression.Expression;
import dev.winnow.match.Criterion;
import dev.winnow.match.Rule;
import dev.winnow.match.WaveCriteria;
import dev.winnow.metric.OutputId;
import dev.winnow.numeric.Block;
import dev.winnow.space.Parameter;
import dev.winnow.space.Space;
import dev.winnow.study.ErrorBudget;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** The emulators are exact functions and each error is 0.05, so the answers have closed forms. */
class EmptySpaceSearchTest {
  private static final double SD = 0.05;

  private record Exact(ToDoubleFunction<double[]> function) implements Emulator {
    @Override
    public void estimate(double[] points, Estimate estimate) {
      double[] point = new double[points.length / Block.LANES];
      for (int i = 0; i < Block.LANES; i++) {
        int lane = i;
        Arrays.setAll(point, p -> points[p * Block.LANES + lane]);
        estimate.mean()[lane] = function.applyAsDouble(point);
      }
      Arrays.fill(estimate.mostVariance(), 0);
    }

    @Override
    public EmulatorState state() {
      return new EmulatorState("exact", Map.of());
    }
  }

  private record Goal(String name, double target, ToDoubleFunction<double[]> function) {}

  private static Goal first(String name, double target) {
    return new Goal(name, target, x -> x[0]);
  }

  private static CombinedImplausibility.Wave wave(double cutoff, int allowed, Goal... goals) {
    return new CombinedImplausibility.Wave(
        Arrays.stream(goals).map(goal -> new OutputId(goal.name(), "", "")).toList(),
        new WaveCriteria(
            Arrays.stream(goals)
                .map(goal -> new Criterion(new Exact(goal.function()), goal.target(), SD * SD))
                .toList(),
            new Rule(cutoff, allowed)));
  }

  private static Space cube(int size, String... constraints) {
    return new Space(
        IntStream.range(0, size).mapToObj(p -> new Parameter("p" + p, 0, 1, false)).toList(),
        Arrays.stream(constraints).map(text -> Expression.parse(text, "test")).toList());
  }

  private static EmptySpaceSearch spaceSearch(Space space, CombinedImplausibility.Wave... waves) {
    OutputEvaluation none = new OutputEvaluation(waves.length, 3, new double[0][], new double[0][]);
    return new EmptySpaceSearch(space, 1, new CombinedImplausibility(List.of(waves)), none);
  }

  private static Conflict explain(Space space, CombinedImplausibility.Wave... waves) {
    return spaceSearch(space, waves).explain(metric -> ErrorBudget.NONE, 0);
  }

  private static List<String> leading(Conflict conflict) {
    return conflict.suspects().stream()
        .filter(Conflict.Suspect::leading)
        .map(suspect -> suspect.output().metric())
        .toList();
  }

  @Test
  void namesTheOneOfThreeThatDisagrees() {
    Conflict conflict =
        explain(cube(2), wave(3, 0, first("x", 0.5), first("y", 0.5), first("z", 0.9)));

    assertThat((double) conflict.point().get("p0")).isCloseTo(0.7, within(1e-3));
    assertThat(conflict.implausibility()).isCloseTo(4, within(0.01));
    assertThat(conflict.outputs()).hasSize(2).first().hasToString("z");
    assertThat(conflict.smallest()).isTrue();
    assertThat(conflict.tau()).isOne();
    assertThat(leading(conflict)).containsExactly("z");
    // The others allow p0 up to 0.65, or 0.575 at half the cutoff.
    Conflict.Remedy remedy = conflict.suspects().get(0).remedy();
    assertThat(remedy.least()).isCloseTo(Math.sqrt(0.25 * 0.25 / 9 - SD * SD), within(2e-4));
    assertThat(remedy.discrepancy())
        .isCloseTo(Math.sqrt(Math.pow(0.325 / 2.7, 2) - SD * SD), within(2e-4));
    assertThat(remedy.value()).isEqualTo("0.11");
  }

  @Test
  void admitsATieThatSpansWavesWithDifferentCutoffs() {
    Conflict conflict = explain(cube(1), wave(3, 0, first("x", 0.2)), wave(2, 0, first("y", 0.7)));

    // The ratios are equal where (p − 0.2) / 0.15 = (0.7 − p) / 0.1.
    assertThat((double) conflict.point().get("p0")).isCloseTo(0.5, within(1e-3));
    assertThat(conflict.implausibility()).isCloseTo(4, within(0.01));
    assertThat(leading(conflict)).containsExactlyInAnyOrder("x", "y");
    assertThat(conflict.together()).isFalse();
  }

  @Test
  void keepsToTheConstraints() {
    Conflict conflict =
        explain(
            cube(2, "p0 + p1 < 1"),
            wave(3, 0, new Goal("sum", 1.5, x -> x[0] + x[1]), first("x", 0.5)));

    assertThat(conflict.implausibility()).isCloseTo(10, within(0.02));
    assertThat((double) conflict.point().get("p0") + (double) conflict.point().get("p1"))
        .isLessThan(1);
    assertThat(conflict.outputs()).map(OutputId::metric).containsExactly("sum");
  }

  @Test
  void aSetMustOutnumberWhatTauAllows() {
    Conflict conflict =
        explain(
            cube(2),
            wave(
                3,
                1,
                first("x", 0.1),
                new Goal("other", 0.5, x -> x[1]),
                first("y", 0.5),
                first("z", 0.9)));

    assertThat(conflict.outputs()).map(OutputId::metric).containsExactlyInAnyOrder("x", "y", "z");
    assertThat(conflict.smallest()).isTrue();
    assertThat(conflict.tau()).isEqualTo(2);
  }

  @Test
  void findsAPairThatHidesBehindAWorseTriple() {
    Conflict conflict =
        explain(
            cube(3),
            wave(
                3,
                0,
                first("x", 0),
                new Goal("y", 0, x -> x[1]),
                new Goal("sum", 1.9, x -> x[0] + x[1]),
                new Goal("u", 0.3, x -> x[2]),
                new Goal("v", 0.65, x -> x[2])));

    assertThat(conflict.size()).isEqualTo(2);
    assertThat(conflict.smallest()).isTrue();
    assertThat(conflict.together()).isTrue();
  }

  @Test
  void twoSpoiledTargetsAreNamedTogether() {
    Conflict conflict =
        explain(
            cube(1),
            wave(3, 0, first("a", 0.5), first("low", -1), first("b", 0.5), first("high", 0.95)));

    assertThat(conflict.together()).isTrue();
    assertThat(leading(conflict)).containsExactly("low", "high");
    assertThat(conflict.outputs()).map(OutputId::metric).containsExactly("low");
  }

  @Test
  void aStatedDiscrepancyIsIncludedInItsOwnForm() {
    ErrorBudget stated = new ErrorBudget(Map.of("discrepancy", new ErrorBudget.Term(1, true)));
    Conflict conflict =
        spaceSearch(cube(1), wave(3, 0, first("x", 4))).explain(metric -> stated, 0);

    // √((3 / 2.7)² − 0.05² + 0.04²) = 1.1107, or 27.77% of 4.
    assertThat(conflict.suspects().get(0).remedy().value()).isEqualTo("27.8%");
  }

  @Test
  void findsARegionThatNoSampleWouldHit() {
    Goal[] goals =
        IntStream.range(0, 15)
            .mapToObj(p -> new Goal("x" + p, 0.3 + 0.09, x -> x[p] + x[(p + 1) % 15] * x[p]))
            .toArray(Goal[]::new);
    Conflict conflict = explain(cube(15), wave(0.1, 0, goals));

    assertThat(conflict.outputs()).isEmpty();
    assertThat(conflict.point().values()).allMatch(value -> Math.abs((double) value - 0.3) < 0.01);
  }

  @Test
  void anOutputIsMatchableOnlyWithinWhatReachesItsWave() {
    EmptySpaceSearch spaceSearch =
        spaceSearch(
            cube(2),
            wave(3, 0, first("x", 0.2)),
            wave(3, 0, first("y", 0.9), new Goal("steep", 5e4, x -> 1e5 * x[1])));

    assertThat(
            spaceSearch.matchable(
                List.of(new OutputId("y", "", ""), new OutputId("steep", "", ""))))
        .map(OutputId::metric)
        .containsExactly("steep");
  }

  @Test
  void namesATargetThatOnlyStrainsOrThatTauHides() {
    for (CombinedImplausibility.Wave wave :
        List.of(
            wave(3, 0, first("x", 0.5), first("y", 0.5), first("z", 0.78)),
            wave(3, 1, first("x", 0.5), first("y", 0.5), first("z", 0.95)))) {
      assertThat(leading(spaceSearch(cube(2), wave).strain(0).orElseThrow())).containsExactly("z");
    }
    assertThat(spaceSearch(cube(2), wave(3, 0, first("x", 0.5), first("z", 0.6))).strain(0))
        .isEmpty();
  }

  @Test
  void namesTheSpoiledOneOfSixteenCurvedOutputs() {
    Random random = new Random(5);
    double[] truth = random.doubles(6, 0.3, 0.7).toArray();
    List<Goal> goals = new ArrayList<>();
    for (int o = 0; o < 16; o++) {
      double[] slopes = random.doubles(6, -1, 1).toArray();
      ToDoubleFunction<double[]> function =
          x -> {
            double sum = 0;
            for (int p = 0; p < 6; p++) {
              sum += slopes[p] * x[p] * (1 + x[(p + 1) % 6]);
            }
            return sum;
          };
      goals.add(new Goal("o" + o, function.applyAsDouble(truth), function));
    }
    for (int o = 0; o < goals.size(); o += 8) {
      Goal[] spoiled = goals.toArray(Goal[]::new);
      spoiled[o] = new Goal("o" + o, goals.get(o).target() + 20 * SD, goals.get(o).function());

      Conflict conflict = explain(cube(6), wave(3, 0, spoiled));

      assertThat(leading(conflict)).containsExactly("o" + o);
    }
  }
}
