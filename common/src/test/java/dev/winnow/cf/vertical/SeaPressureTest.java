package dev.winnow.cf.vertical;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SeaPressureTest {
  /** The first is the check value of UNESCO 1983. The rest are TEOS-10's, from gsw.z_from_p. */
  @ParameterizedTest
  @CsvSource({
    "10000, 30, 9712.653, 0.001",
    "10, 10, 9.943, 0.001",
    "1500, 10, 1486.174, 0.01",
    "5000, -60, 4895.713, 0.2"
  })
  void convertsBothWays(double decibars, double latitude, double depth, double tolerance) {
    double found = SeaPressure.depth(decibars * 1e4, latitude);
    assertThat(found).isCloseTo(depth, within(tolerance));
    assertThat(SeaPressure.at(found, latitude) / 1e4).isCloseTo(decibars, within(1e-8));
  }
}
