package dev.winnow.design;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.winnow.base.InputException;
import dev.winnow.expression.Expression;
import dev.winnow.space.Parameter;
import dev.winnow.space.Prior;
import dev.winnow.space.Space;
import dev.winnow.study.Loop.Method;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.util.MathArrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class DesignsTest {
  static Space cube(int size, String... constraints) {
    return new Space(
        IntStream.range(0, size).mapToObj(p -> new Parameter("p" + p, 0, 1, false)).toList(),
        Stream.of(constraints).map(text -> Expression.parse(text, "")).toList());
  }

  static double leastDistance(double[][] points) {
    double least = Double.POSITIVE_INFINITY;
    for (int i = 0; i < points.length; i++) {
      for (int j = 0; j < i; j++) {
        least = Math.min(least, MathArrays.distance(points[i], points[j]));
      }
    }
    return least;
  }

  private static double[][] draw(Space space, Method method, int members) {
    return Designs.ofSpace(space, method, members, 1, "study.yaml, line 9");
  }

  private static DoubleStream sorted(double[][] design, int parameter) {
    return Arrays.stream(design).mapToDouble(row -> row[parameter]).sorted();
  }

  private static void assertLatin(DoubleStream shares, int members) {
    assertThat(shares.mapToInt(share -> (int) (share * members)).toArray())
        .isEqualTo(IntStream.range(0, members).toArray());
  }

  /** The distances are the best of 1,000 from SciPy 1.10's qmc.LatinHypercube, seeds 0 to 999. */
  @ParameterizedTest
  @CsvSource({"20, 2, 0.139", "60, 6, 0.350", "200, 20, 0.989"})
  void aHypercubeIsLatinAndFarBetterThanTheBestOfMany(int members, int size, double best) {
    double[][] design = draw(cube(size), Method.MAXIMIN, members);
    IntStream.range(0, size).forEach(p -> assertLatin(sorted(design, p), members));
    assertThat(leastDistance(design)).isGreaterThan(1.1 * best);
  }

  /** Sobol's first two coordinates form a (0, m, 2)-net, and scrambling keeps that. */
  @Test
  void sobolPointsFillEveryDyadicBoxOnce() {
    double[][] design = draw(cube(12), Method.SOBOL, 64);
    IntStream.range(0, 12).forEach(p -> assertLatin(sorted(design, p), 64));
    for (int across : new int[] {2, 4, 8, 16, 32}) {
      assertThat(
              Stream.of(design)
                  .map(x -> List.of((int) (x[0] * across), (int) (x[1] * 64 / across))))
          .doesNotHaveDuplicates();
    }
    assertThat(draw(cube(12), Method.SOBOL, 10)).isDeepEqualTo(Arrays.copyOf(design, 10));
  }

  @ParameterizedTest
  @EnumSource
  void theSeedAloneDecides(Method method) {
    Space space = cube(3, "p0 < p1");
    assertThat(draw(space, method, 9))
        .isDeepEqualTo(draw(space, method, 9))
        .isNotEqualTo(Designs.ofSpace(space, method, 9, 2, ""));
  }

  @ParameterizedTest
  @EnumSource
  void aLogScaleIsEvenInItsLogarithm(Method method) {
    Space space = new Space(List.of(new Parameter("k", 1e-8, 1, true)), List.of());
    assertLatin(sorted(draw(space, method, 8), 0).map(k -> 1 + Math.log10(k) / 8), 8);
  }

  /** SciPy 1.10's truncnorm.ppf at 0.05, 0.55 and 0.95; the last row is uniform in closed form. */
  @ParameterizedTest
  @CsvSource({
    "0.7, 0.1, 0.2, 0.8, 0.5272818205, 0.6906466175, 0.7839043403",
    "0, 1, 50, 60, 50.00102545, 50.01596123, 50.05985491",
    "5, 1e-4, 1, 100, 4.999835515, 5.000012566, 5.000164485",
    "100, 2, 1, 10, 9.867020142, 9.973446482, 9.997721451",
    "3, 1e9, 1, 100, 5.95, 55.45, 95.05"
  })
  void aPriorIsANormalInPhysicalUnitsCutToTheRange(
      double mean, double sd, double min, double max, double low, double middle, double high) {
    Parameter parameter = new Parameter("a", min, max, true, null, new Prior.Normal(mean, sd));
    double[] values =
        sorted(draw(new Space(List.of(parameter), List.of()), Method.MAXIMIN, 10), 0).toArray();
    assertThat(new double[] {values[0], values[5], values[9]})
        .containsExactly(new double[] {low, middle, high}, within(1e-5 * (high - low)));
  }

  /** Where p0 < p1, p1 has the distribution function x², and p0 has 1 − (1 − x)². */
  @Test
  void aConstrainedHypercubeFollowsWhatIsAllowed() {
    double[][] design = draw(cube(3, "p0 < p1"), Method.MAXIMIN, 40);
    double[] centres = IntStream.range(0, 40).mapToDouble(i -> (i + 0.5) / 40).toArray();
    assertThat(sorted(design, 0).map(x -> 1 - (1 - x) * (1 - x)).toArray())
        .containsExactly(centres, within(0.03));
    assertThat(sorted(design, 1).map(x -> x * x).toArray()).containsExactly(centres, within(0.03));
    assertLatin(sorted(design, 2), 40);
    // A cubic lattice of 40 points in half the cube has the spacing (0.5 / 40)^(1/3) = 0.232.
    assertThat(leastDistance(design)).isGreaterThan(0.2);
  }

  @ParameterizedTest
  @EnumSource
  void aThinAllowedRegionGetsEveryMember(Method method) {
    assertThat(List.of(draw(cube(3, "abs(p0 - p1) < 0.001", "p2 > p0"), method, 30)))
        .hasSize(30)
        .allMatch(x -> Math.abs(x[0] - x[1]) < 0.001 && x[2] > x[0]);
  }

  @ParameterizedTest
  @EnumSource
  void constraintsThatNothingSatisfiesAreRefused(Method method) {
    assertThatThrownBy(() -> draw(cube(2, "p0 < p1", "p1 < p0"), method, 100_000))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll("line 9", "0 of", "p0 < p1", "Loosen");
    Parameter narrow = new Parameter("p0", 0, 1, false, null, new Prior.Normal(0.1, 0.01));
    Space space = new Space(List.of(narrow), cube(1, "p0 > 0.5").constraints());
    assertThatThrownBy(() -> draw(space, method, 10))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll("line 9", "drawn from the priors", "move the priors");
  }

  @ParameterizedTest
  @CsvSource({"1, 1", "1, 4", "2, 3", "3, 1", "3, 2"})
  void theSmallestDesignsWork(int members, int size) {
    for (Method method : Method.values()) {
      assertThat(draw(cube(size), method, members)).hasDimensions(members, size);
      assertThat(draw(cube(size, "p0 > 0.5"), method, members)).hasDimensions(members, size);
    }
  }
}
