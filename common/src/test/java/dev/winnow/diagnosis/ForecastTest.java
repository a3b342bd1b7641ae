package dev.winnow.diagnosis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.winnow.emulator.Prediction;
import dev.winnow.metric.OutputId;
import java.util.List;
import org.junit.jupiter.api.Test;

class ForecastTest {
  private static Forecast forecast(String part, int emulatorWave, int nroyWave) {
    OutputEvaluation.Subject subject =
        new OutputEvaluation.Subject(new OutputId("m", "", part), emulatorWave, null);
    return Forecast.of(
        subject, nroyWave, new Prediction(new double[] {0, 10}, new double[] {1, 4}));
  }

  @Test
  void includesTheEmulatorsVariance() {
    Forecast forecast = forecast("", 1, 0);

    // Each outer 5% of the mixture is 10% of one normal, 1.2816 sd from its mean.
    assertThat(forecast.mean()).isEqualTo(5);
    assertThat(forecast.sd()).isCloseTo(Math.sqrt(25 + 2.5), within(1e-12));
    assertThat(forecast.q05()).isCloseTo(-1.2816, within(0.1));
    assertThat(forecast.q95()).isCloseTo(10 + 2 * 1.2816, within(0.2));
  }

  @Test
  void anEofScoreIsComparedOnlyWithinItsWave() {
    for (String part : List.of("2001", "eof1")) {
      List<Forecast> all =
          List.of(
              forecast(part, 1, 0),
              forecast(part, 1, 1),
              forecast(part, 2, 1),
              forecast(part, 2, 2));

      assertThat(all.get(3).before(all)).contains(all.get(part.equals("eof1") ? 2 : 0));
    }
  }
}
