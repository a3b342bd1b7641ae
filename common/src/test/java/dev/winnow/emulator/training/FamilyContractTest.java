package dev.winnow.emulator.training;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.winnow.base.Storage;
import dev.winnow.emulator.Emulator;
import dev.winnow.emulator.Prediction;
import dev.winnow.emulator.SharedParts;
import dev.winnow.emulator.Slopes;
import dev.winnow.emulator.Tangent;
import dev.winnow.emulator.stored.Emulators;
import dev.winnow.fixture.Fixtures;
import dev.winnow.match.Criterion;
import dev.winnow.match.Rule;
import dev.winnow.match.Screen;
import dev.winnow.match.WaveCriteria;
import dev.winnow.metric.Output;
import dev.winnow.metric.OutputId;
import dev.winnow.space.Candidates;
import dev.winnow.study.EmulatorSpec;
import dev.winnow.study.Study;
import dev.winnow.study.read.StudyReader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** What every family promises, on a small field whose closed form is known. */
class FamilyContractTest {
  private static final int OUTPUTS = 6;
  private static final int CONSTANT = 5;
  private static final int CANDIDATES = 1500;

  @TempDir Path folder;

  /** Every kind, so that a new one cannot go untested, and then each kind of option. */
  static Stream<String> emulators() {
    return Stream.concat(
        Stream.of(EmulatorSpec.Kind.values()).map(kind -> kind.name().toLowerCase(Locale.ROOT)),
        Stream.of(
            "{kernel: 'linear + rbf * matern32(a)', mean: quadratic}",
            "{kernel: 'polynomial(2) + constant'}",
            "{shared: true}",
            "{sparse: 25}",
            "{transform: log, active: [a, c]}",
            "{kind: linear, transform: sqrt, select: bic}",
            "{shared: true, transform: log, active: [a, c], validation: {folds: 4}}"));
  }

  private static double truth(int output, double[] x) {
    return output == CONSTANT
        ? 2
        : 3 + (1 + output) * 0.5 * x[0] + Math.sin(2 * x[2] + output * 0.2);
  }

  @ParameterizedTest
  @MethodSource("emulators")
  void isAccurateHonestRepeatableStoredExactlyAndScreenedExactly(String emulator) {
    Path file =
        Fixtures.write(
            folder.resolve("s.yaml"),
            "parameters: {a: &u {min: 0, max: 1}, b: *u, c: *u}",
            "emulator: " + emulator);
    Study study = StudyReader.read(new Storage(), Fixtures.location(file), List.of());
    double[][] design = new Candidates(study.space(), 7).points(LongStream.range(0, 60).toArray());
    double[][] points =
        new Candidates(study.space(), 1).points(LongStream.range(0, CANDIDATES).toArray());
    List<Emulator> emulators = train(study, design);
    List<Emulator> again = train(study, design);
    SharedParts parts = new SharedParts();
    List<Criterion> criteria = new ArrayList<>();
    int[] exceeded = new int[CANDIDATES];
    int covered = 0;
    for (int o = 0; o < OUTPUTS; o++) {
      int output = o;
      Prediction prediction = emulators.get(o).predict(points);
      double[] values = Arrays.stream(points).mapToDouble(x -> truth(output, x)).toArray();
      Skill skill =
          Skill.of(
              values,
              prediction.mean(),
              Arrays.stream(prediction.variance()).map(Math::sqrt).toArray());
      if (o == CONSTANT) {
        assertThat(prediction.mean()).containsExactly(values, within(1e-9));
      } else {
        assertThat(skill.r2()).isGreaterThan(0.75);
        covered += skill.covered();
      }
      Emulator restored = Emulators.restore(emulators.get(o).state(), parts);
      assertThat(restored.predict(points)).usingRecursiveComparison().isEqualTo(prediction);
      assertThat(again.get(o).predict(points)).usingRecursiveComparison().isEqualTo(prediction);
      assertThat(restored.predict(new double[][] {points[40]}).mean())
          .containsExactly(prediction.mean()[40]);

      restored.tangent().ifPresent(tangent -> assertSlopes(restored, tangent, points[output]));
      assertThat(restored.tangent().isEmpty())
          .isEqualTo(restored.state().kind().matches(".*(forest|network).*"));

      Criterion criterion = new Criterion(restored, truth(o, points[0]), 0.01);
      criteria.add(criterion);
      Arrays.setAll(
          exceeded,
          i ->
              exceeded[i]
                  + (criterion.implausibility(prediction.mean()[i], prediction.variance()[i]) > 3
                      ? 1
                      : 0));
    }
    assertThat(covered / (5.0 * CANDIDATES)).isGreaterThan(0.88);
    Screen screen =
        new Screen(
            study.space(), 1, List.of(new WaveCriteria(criteria, new Rule(3, 1))), CANDIDATES);
    assertThat(screen.run(0, CANDIDATES).sample(0))
        .hasSizeBetween(1, CANDIDATES - 1)
        .containsExactly(
            LongStream.range(0, CANDIDATES).filter(i -> exceeded[(int) i] <= 1).toArray());
  }

  /**
   * The reference is central differences of the emulator's own predictions. A variance near 1e-10
   * leaves those only two or three digits.
   */
  private static void assertSlopes(Emulator emulator, Tangent tangent, double[] point) {
    Slopes slopes = tangent.at(point);
    for (int p = 0; p < point.length; p++) {
      double[][] near = {point.clone(), point, point.clone()};
      near[0][p] -= 1e-4;
      near[2][p] += 1e-4;
      double[] mean = emulator.predict(near).mean();
      double[] variance = emulator.predict(near).variance();
      assertThat(slopes.mean()).isCloseTo(mean[1], within(1e-9));
      assertThat(slopes.variance()).isCloseTo(variance[1], within(1e-6 * variance[1]));
      assertThat(slopes.ofMean()[p]).isCloseTo((mean[2] - mean[0]) / 2e-4, within(1e-5));
      assertThat(slopes.ofVariance()[p])
          .isCloseTo((variance[2] - variance[0]) / 2e-4, within(1e-2 * variance[1]));
    }
  }

  private static List<Emulator> train(Study study, double[][] design) {
    List<MetricTrainer.Job> jobs =
        IntStream.range(0, OUTPUTS)
            .mapToObj(
                o ->
                    new Output(
                        new OutputId("m", "s" + o, ""),
                        Arrays.stream(design).mapToDouble(x -> truth(o, x)).toArray(),
                        0,
                        0,
                        o / 3,
                        o % 3))
            .map(output -> new MetricTrainer.Job(output, null))
            .toList();
    EmulatorSpec spec = study.emulators().usual();
    Folds folds =
        spec.validation().folds() == 0 ? null : Folds.random(design, spec.validation().folds(), 1);
    return new MetricTrainer(spec, design, folds, 1)
        .train(jobs).stream().map(trained -> ((Trained.Validated) trained).emulator()).toList();
  }
}
