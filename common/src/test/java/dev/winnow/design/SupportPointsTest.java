package dev.winnow.design;

import static dev.winnow.design.DesignsTest.cube;
import static dev.winnow.design.DesignsTest.leastDistance;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SupportPointsTest {
  private final Random random = new Random(1);

  private static double[][] sample(int size, IntFunction<double[]> point) {
    return IntStream.range(0, size).mapToObj(point).toArray(double[][]::new);
  }

  private double[] box(int size, double from, double to) {
    return random.doubles(size).map(u -> from + u * (to - from)).toArray();
  }

  private static double[][] choose(double[][] sample, int members) {
    return Designs.ofSample(cube(sample[0].length), sample, List.of(), members, 1, 1);
  }

  /** A square lattice of 25 points has the spacing 0.2, and random points about 0.025. */
  @Test
  void aThinSlantedRegionIsSpreadAcrossItsWidthToo() {
    double[][] sample =
        sample(
            5000,
            i -> {
              double along = 0.9 * random.nextDouble();
              return new double[] {along, along + 1e-8 * random.nextDouble()};
            });
    double[][] own =
        Stream.of(choose(sample, 25))
            .map(x -> new double[] {x[0] / 0.9, (x[1] - x[0]) / 1e-8})
            .toArray(double[][]::new);
    assertThat(leastDistance(own)).isGreaterThan(0.14);
  }

  /** The share of a cube that is nearer to its centre than a uniform point is itself uniform. */
  @ParameterizedTest
  @ValueSource(ints = {2, 6, 20})
  void membersFavourNeitherTheBoundaryNorTheCentre(int size) {
    double[][] design = choose(sample(10_000, i -> box(size, 0, 1)), 100);
    double depth =
        Stream.of(design)
            .mapToDouble(x -> Arrays.stream(x).map(u -> Math.abs(2 * u - 1)).max().orElseThrow())
            .map(half -> Math.pow(half, size))
            .average()
            .orElseThrow();
    assertThat(depth).isBetween(0.4, 0.6);
  }

  @ParameterizedTest
  @ValueSource(ints = {2, 10})
  void piecesKeepTheirSharesAndATinyOneIsNotMissed(int size) {
    double[][] sample =
        sample(
            10_000,
            i ->
                i < 5 ? box(size, 0.95, 0.96) : i < 2500 ? box(size, 0.5, 0.6) : box(size, 0, 0.2));
    List<double[]> design = List.of(choose(sample, 40));
    assertThat(design).filteredOn(x -> x[0] > 0.9).hasSize(1);
    assertThat(design).filteredOn(x -> x[0] > 0.4 && x[0] < 0.9).hasSizeBetween(8, 11);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 60, 699, 700, 800})
  void membersAreDistinctPointsOfTheSample(int members) {
    double[][] points =
        sample(700, i -> new double[] {random.nextDouble(), 0.5, random.nextDouble()});
    double[][] design = choose(sample(2100, i -> points[i % 700].clone()), members);
    assertThat(Stream.of(design).map(Arrays::toString))
        .hasSize(Math.min(members, 700))
        .doesNotHaveDuplicates()
        .isSubsetOf(Stream.of(points).map(Arrays::toString).toList());
  }

  @Test
  void earlierMembersAreNotProposedAgain() {
    double[][] sample = sample(100, i -> box(3, 0, 1));
    double[][] first = choose(sample, 30);
    assertThat(choose(sample, 30)).isDeepEqualTo(first);
    double[][] second = Designs.ofSample(cube(3), sample, List.of(first), 80, 1, 2);
    assertThat(Stream.concat(Stream.of(first), Stream.of(second)).map(Arrays::toString))
        .hasSize(100)
        .doesNotHaveDuplicates();
  }
}
