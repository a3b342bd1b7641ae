package dev.winnow.metric.eof;

import static org.assertj.core.api.Assertions.assertThat;

import dev.winnow.metric.Output;
import dev.winnow.metric.OutputId;
import java.util.List;
import org.junit.jupiter.api.Test;

class EmulatedFieldTest {
  private static EmulatedField.Pattern pattern(
      String site, double lat, double mean, double... loadings) {
    double[] at = {Double.NaN, lat, 2 * lat, Double.NaN, Double.NaN, Double.NaN};
    return new EmulatedField.Pattern(
        new EmulatedField.Source("e", "set", "standard"), "", site, at, mean, 0.25, loadings);
  }

  private static Output output(String metric, String part) {
    return new Output(new OutputId(metric, "", part), new double[0], 0);
  }

  /**
   * Independent scores add their variances, each times its loading squared, to the truncation's.
   */
  @Test
  void rebuildsAFieldFromItsScoresAndPassesOtherOutputsOn() {
    List<EmulatedField> fields =
        EmulatedField.of(
            List.of(pattern("a", 10, 100, 1, 2), pattern("b", 25, 200, -3, 0)),
            List.of(output("m", ""), output("e", "eof1"), output("e", "eof2")));
    double[] means = {7, 0.5, -1};
    double[] variances = {9, 4, 0.5};
    assertThat(fields).map(EmulatedField::name).containsExactly("e", "m");
    double[][] field = fields.get(0).at(means, variances);
    int[] places = fields.get(0).layout().places();
    assertThat(new double[] {field[0][places[0]], field[0][places[1]]})
        .containsExactly(98.5, 198.5);
    assertThat(new double[] {field[1][places[0]], field[1][places[1]]})
        .containsExactly(2.5, Math.sqrt(36.25));
    assertThat(fields.get(1).at(means, variances)).isDeepEqualTo(new double[][] {{7}, {3}});
  }
}
