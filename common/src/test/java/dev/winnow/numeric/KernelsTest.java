package dev.winnow.numeric;

import static dev.winnow.numeric.Block.LANES;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfEnvironmentVariable;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class KernelsTest {
  @Test
  @EnabledIfEnvironmentVariable(named = "CI", matches = ".*")
  void theVectorPathRunsInContinuousIntegration() {
    assertThat(Kernels.isVector()).as(Kernels.description()).isTrue();
  }

  @Property(tries = 200, seed = "1")
  void theTwinsGiveTheSameBits(
      @ForAll long seed,
      @ForAll @IntRange(min = 1, max = 13) int parameters,
      @ForAll @IntRange(min = 1, max = 41) int members) {
    assertThat(exercise(Kernels.fastest(), seed, parameters, members))
        .isEqualTo(exercise(new ScalarKernels(), seed, parameters, members));
  }

  @Test
  void maternMatchesItsClosedFormWithTheLibraryExponential() {
    for (double r = 1e-9; r < 250; r *= 1.01) {
      double expected = (1 + r + r * r / 3) * StrictMath.exp(-r);
      assertThat(Matern.correlation(r * r)).isCloseTo(expected, withinPercentage(1e-13 * (2 + r)));
    }
  }

  @Test
  void maternIsOneAtZeroNegligibleFarAwayAndKeepsNaN() {
    double[] block = Block.ofRows(1);
    block[1] = Double.POSITIVE_INFINITY;
    block[2] = Double.NaN;
    Kernels.fastest().matern(block, 0, 1);
    assertThat(block[0]).isEqualTo(1);
    assertThat(block[1]).isBetween(0.0, 1e-120);
    assertThat(block[2]).isNaN();
  }

  @ParameterizedTest
  @CsvSource({
    "-Xshare:auto, without --add-modules",
    "--add-modules=jdk.incubator.vector -XX:TieredStopAtLevel=1, optimising compiler"
  })
  void anotherJvmFallsBackSaysWhyAndGivesTheSameBits(String options, String reason)
      throws Exception {
    var builder = new ProcessBuilder(Path.of(System.getProperty("java.home"), "bin", "java") + "");
    builder.command().addAll(Arrays.asList(options.split(" ")));
    builder.command().add(Probe.class.getName());
    builder.environment().put("CLASSPATH", System.getProperty("java.class.path"));
    Process process = builder.redirectErrorStream(true).start();
    String said = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    assertThat(process.waitFor()).as(said).isZero();
    assertThat(said).contains("vector false", reason, Probe.digest());
  }

  /** Reports what a JVM runs. */
  static final class Probe {
    private Probe() {}

    public static void main(String[] arguments) {
      System.out.println("vector " + Kernels.isVector() + " " + Kernels.description() + digest());
    }

    static String digest() {
      return " digest " + Arrays.deepHashCode(exercise(Kernels.fastest(), 1, 6, 63));
    }
  }

  private static double[][] exercise(Kernels kernels, long seed, int parameters, int members) {
    Random random = new Random(seed);
    int rows = parameters + members;
    double reach = StrictMath.pow(10, random.nextInt(5) - 2);
    double[] block = random.doubles(rows * LANES).map(u -> u * reach).toArray();
    double[][] centres = new double[members][];
    Arrays.setAll(centres, i -> random.doubles(parameters).toArray());
    double[] first = random.doubles(rows).map(u -> u - 0.5).toArray();
    double[] pair = random.doubles(2L * rows).toArray();
    double[] sums = random.doubles(LANES).toArray();
    double[] remaining = random.doubles(LANES).toArray();

    kernels.squaredDistances(block, centres, parameters);
    double[] distances = block.clone();
    kernels.matern(block, parameters, rows);
    kernels.combine(block, first, sums);
    kernels.subtractSquares(block, pair, remaining);
    double[] rougher = distances.clone();
    kernels.matern32(rougher, parameters, rows);
    double[] decayed = distances.clone();
    kernels.decay(decayed, parameters, rows);
    return new double[][] {distances, block, sums, remaining, rougher, decayed};
  }
}
