package dev.winnow.site;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.winnow.numeric.SeededRandom;
import java.util.Random;
import java.util.stream.Stream;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.stat.correlation.Covariance;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class EnvironmentGeneratorTest {
  /** Five modes are all that six members have, and so keep the covariances too. */
  @ParameterizedTest
  @ValueSource(ints = {2, 5})
  void drawsKeepTheEnsemblesMomentsWhateverTheirScales(int modes) {
    Random random = new Random(1);
    double[][] members = new double[6][8];
    for (int at = 0; at < 6 * 8; at++) {
      members[at / 8][at % 8] = (3 + random.nextGaussian()) * Math.pow(10, at % 8 - 4);
    }
    EnvironmentGenerator generator = new EnvironmentGenerator(members, modes);
    SeededRandom randoms = new SeededRandom(1, "test");
    double[][] draws =
        Stream.generate(() -> generator.draw(randoms)).limit(20_000).toArray(double[][]::new);

    RealMatrix wanted = new Covariance(members).getCovarianceMatrix();
    RealMatrix found = new Covariance(draws).getCovarianceMatrix();
    for (int i = 0; i < 8; i++) {
      double sd = Math.sqrt(wanted.getEntry(i, i));
      assertThat(mean(draws, i)).isCloseTo(mean(members, i), within(0.03 * sd));
      for (int j = modes == 5 ? 0 : i; j <= i; j++) {
        assertThat(found.getEntry(i, j))
            .isCloseTo(wanted.getEntry(i, j), within(0.04 * sd * Math.sqrt(wanted.getEntry(j, j))));
      }
    }
  }

  private static double mean(double[][] rows, int column) {
    return StatUtils.mean(Stream.of(rows).mapToDouble(row -> row[column]).toArray());
  }
}
