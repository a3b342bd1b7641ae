package dev.winnow.numeric;

import static org.assertj.core.api.Assertions.assertThat;

import dev.winnow.numeric.Outliers.Suspect;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleSupplier;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The samples are synthetic, and what is planted in them is the expected answer. */
class OutliersTest {
  private final Random random = new Random(1);

  private double[] draw(int count, DoubleSupplier distribution) {
    return DoubleStream.generate(distribution).limit(count).toArray();
  }

  private double[] temperatures(int count) {
    return draw(count, () -> 288 + 3 * random.nextGaussian());
  }

  private double rain() {
    return random.nextDouble() < 0.7
        ? 0
        : Math.rint(30 * Math.exp(1.3 * random.nextGaussian())) / 10;
  }

  /** 9.96921e36 is NC_FILL_FLOAT of netcdf.h, and 1e20 is CMIP's missing value. */
  @ParameterizedTest
  @ValueSource(
      doubles = {
        -999,
        -99.9,
        -999.9f,
        9999,
        99999,
        -9999999,
        1e20f,
        -1e34,
        9.96921e36f,
        9.97e36,
        -32768
      })
  void aFillIsFoundHoweverOftenItOccurs(double fill) {
    double[] values = temperatures(2000);
    for (int i = 7; i < 1807; i++) {
      values[i] = fill;
    }
    Outliers.Found found = Outliers.in(values);
    assertThat(found.fills()).containsExactly(new Suspect(fill, 7, 1800));
    assertThat(found.gross()).isEmpty();
  }

  @Test
  void aFillIsFoundBesideSkewedDataAndBesideAnother() {
    double[] values = draw(500, this::rain);
    values[3] = 9999;
    values[9] = -99;
    assertThat(Outliers.in(values).fills()).extracting(Suspect::first).containsExactly(3L, 9L);
    assertThat(Outliers.in(new double[] {-999, -999}).fills()).hasSize(1);
  }

  @ParameterizedTest
  @ValueSource(doubles = {2881, 15, 0, -4321, 3.7e12})
  void grossOutliersDoNotHideEachOther(double wrong) {
    double[] values = temperatures(12);
    values[2] = wrong;
    values[5] = wrong + 1;
    assertThat(Outliers.in(values).gross()).extracting(Suspect::first).containsExactly(2L, 5L);
  }

  @Test
  void membersThatBlewUpAreFoundEvenIfMany() {
    double[] values = draw(40, () -> Math.exp(random.nextGaussian()));
    for (int m = 0; m < 8; m++) {
      values[m] = 1.234e12 * Math.exp(m);
    }
    assertThat(Outliers.in(values).gross()).hasSize(8);
  }

  @Test
  void skewedButSoundSamplesPass() {
    List<DoubleSupplier> sound =
        List.of(
            this::rain,
            () -> Math.exp(2 * random.nextGaussian()),
            () -> Math.pow(10, -20 * random.nextDouble()),
            () -> Math.sinh(1.5 * random.nextGaussian()),
            () -> Math.rint(1010 + 4 * random.nextGaussian()),
            () -> Math.min(1, 1.5 + 0.3 * random.nextGaussian()),
            () -> (random.nextBoolean() ? 1 : 5000) + random.nextGaussian());
    for (DoubleSupplier distribution : sound) {
      for (int trial = 0; trial < 200; trial++) {
        Outliers.Found found = Outliers.in(draw(trial % 2 == 0 ? 40 : 1000, distribution));
        assertThat(found.fills()).isEmpty();
        assertThat(found.gross()).isEmpty();
      }
    }
  }
}
