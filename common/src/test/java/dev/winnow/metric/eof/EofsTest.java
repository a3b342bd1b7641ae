package dev.winnow.metric.eof;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.winnow.study.Eof;
import dev.winnow.study.ErrorBudget;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;

/** Closed forms: two uncorrelated records hold 90% and 10% of the variance, and a third none. */
class EofsTest {
  private static double[][] rows(double... observed) {
    return new double[][] {{3, 1, 7}, {3, -1, 7}, {-3, 1, 7}, {-3, -1, 7}, observed, {1, 1, 1}};
  }

  private static Eofs eofs(Eof settings, double[][] rows) {
    GramMatrix gram = new GramMatrix(4, settings.standardise());
    gram.add(rows);
    return new Eofs("m", "", settings, new TreeMap<>(Map.of("s", gram)));
  }

  private static Eof rotated(int modes, double share) {
    return new Eof(modes, null, false, true, new Eof.Rotation(share), List.of(), ErrorBudget.NONE);
  }

  @Test
  void keepsTheFewestModesThatExplainTheVarianceAndAccountsForTheRest() {
    double[][] rows = rows(0, 0, 7);
    Eofs one = eofs(new Eof(9, 0.9, false, true, null, List.of(), ErrorBudget.NONE), rows);
    assertThat(one.outputs()).hasSize(1);
    assertThat(one.pattern("s", rows, 0).truncationVariance()).isCloseTo(0, within(1e-12));
    assertThat(one.pattern("s", rows, 1).truncationVariance()).isCloseTo(4 / 3.0, within(1e-12));
    assertThat(
            eofs(new Eof(9, 0.91, false, true, null, List.of(), ErrorBudget.NONE), rows).outputs())
        .hasSize(2);
  }

  @Test
  void standardisedRecordsCountAlikeAndConstantOnesNotAtAll() {
    Eofs eofs =
        eofs(new Eof(3, null, true, true, null, List.of(), ErrorBudget.NONE), rows(1, 1, 99));
    assertThat(eofs.varianceFractions())
        .hasSize(2)
        .allSatisfy(share -> assertThat(share).isCloseTo(0.5, within(1e-12)));
    assertThat(eofs.unrepresented()).isCloseTo(0, within(1e-12));
  }

  /** A vector at θ to the first EOF explains 0.9 cos²θ + 0.1 sin²θ, which is 0.7 at 30°. */
  @Test
  void turnsAsFarTowardTheObservationsAsTheShareAllows() {
    for (double along : new double[] {0, 2}) {
      double[][] rows = rows(along, 8, 7);
      Eofs eofs = eofs(rotated(2, 0.7), rows);
      assertThat(eofs.varianceFractions().get(0)).isCloseTo(0.7, within(1e-9));
      assertThat(eofs.varianceFractions().get(1)).isCloseTo(0.3, within(1e-9));
      assertThat(Math.abs(eofs.outputs().get(0).observed()))
          .isCloseTo(along * Math.sqrt(0.75) + 4, within(1e-8));
      assertThat(Math.abs(eofs.pattern("s", rows, 1).loadings()[0])).isCloseTo(0.5, within(1e-9));
    }
    assertThat(eofs(rotated(1, 0.1), rows(2, 8, 7)).unrepresented()).isCloseTo(0, within(1e-12));
  }

  @Test
  void warnsOfRealObservationsThatItMissesWithTheRemedyThatFits() {
    Eof plain = new Eof(1, List.of());
    List<Eofs> spanned = List.of(eofs(plain, rows(0, 8, 7)));
    assertThat(EofWarnings.of("m", plain, spanned, Eofs::errors, true).get(0))
        .contains("100%", "rotate: true");
    assertThat(EofWarnings.of("m", plain, spanned, Eofs::errors, false)).isEmpty();
    assertThat(
            EofWarnings.of("m", plain, List.of(eofs(plain, rows(0, 0, 20))), Eofs::errors, true)
                .get(0))
        .contains("No mixture");
    assertThat(
            EofWarnings.of("m", plain, List.of(eofs(plain, rows(0, 0.5, 7))), Eofs::errors, true))
        .isEmpty();
  }
}
