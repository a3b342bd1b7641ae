package dev.winnow.diagnosis;

import static org.assertj.core.api.Assertions.assertThat;

import dev.winnow.match.Screen;
import dev.winnow.space.Parameter;
import dev.winnow.space.Space;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class MatrixSamplingTest {
  private static final Space SPACE = new Space(List.of(new Parameter("a", 0, 1, false)), List.of());

  private static Screen.Sample sample(int count, double at) {
    double[][] points =
        Stream.generate(() -> new double[] {at}).limit(count).toArray(double[][]::new);
    return new Screen.Sample(points, new double[count]);
  }

  @Test
  void thePoolShrinksWithTheOutputsAndTakesInEarlierWavesSurvivors() {
    List<Screen.Sample> samples = List.of(sample(5000, 0.25), sample(5000, 0.75));
    assertThat(new MatrixSampling(SPACE, 1, 1).pool(samples.subList(0, 1))).hasSize(50_000);
    MatrixSampling many = new MatrixSampling(SPACE, 1, 10_000);
    assertThat(many.pool(samples)).hasSize(3000).filteredOn(x -> x[0] == 0.25).hasSize(1000);
    assertThat(Stream.of(many.reaching(1, samples))).hasSize(400).allMatch(x -> x[0] == 0.25);
  }

  @Test
  void screensAgainOnlyWhereThatFindsFarMoreSurvivors() {
    assertThat(MatrixSampling.toScreenAgain(new double[] {0.5, 1e-4}, 1_000_000, 10_000))
        .isEqualTo(400_000);
    assertThat(MatrixSampling.toScreenAgain(new double[] {0.05}, 1_000_000_000, 10_000))
        .isEqualTo(2_000_000);
    assertThat(MatrixSampling.toScreenAgain(new double[] {0.01}, 1_000_000, 10_000)).isZero();
  }
}
