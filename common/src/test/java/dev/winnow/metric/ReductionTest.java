package dev.winnow.metric;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.entry;
import static org.assertj.core.api.Assertions.within;

import dev.winnow.cf.time.Calendar;
import dev.winnow.collocate.Collocated;
import dev.winnow.collocate.Status;
import dev.winnow.collocate.Studies;
import dev.winnow.expression.Expression;
import dev.winnow.metric.eof.Eofs;
import dev.winnow.metric.eof.GramMatrix;
import dev.winnow.observation.Column;
import dev.winnow.observation.Records;
import dev.winnow.study.Grouping;
import dev.winnow.study.Recipe;
import dev.winnow.study.Reduction.Statistic;
import dev.winnow.study.Where;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;
import org.apache.commons.math3.linear.SingularValueDecomposition;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ReductionTest {
  private static Recipe recipe(
      String transform, boolean bySite, Recipe.Period period, Statistic statistic) {
    return new Recipe(
        "m",
        "obs",
        Where.ANYWHERE,
        Expression.parse(transform, "test"),
        null,
        null,
        new Grouping(bySite, false, period, Map.of(), Map.of()),
        statistic,
        1,
        false,
        null,
        null);
  }

  private static Totals totals(
      Recipe recipe,
      int block,
      Map<Column, double[]> columns,
      Calendar calendar,
      double... member) {
    Selection selection = new Selection(recipe, Studies.records(columns), new BitSet());
    Totals.Builder builder = new Totals.Builder(block, selection, calendar);
    builder.add(0, member);
    return builder.totals();
  }

  /** By hand, for values 2, 4, 10, observed 1, 2, 7, and areas 1, 1, 2. */
  @ParameterizedTest
  @CsvSource({
    "MEAN, 6.5, 4.25",
    "SUM, 16, 10",
    "MIN, 2, 1",
    "MAX, 10, 7",
    "RMSD, 2.3979157616563596, 0"
  })
  void combinesBlocksIntoTheStatistic(Statistic statistic, double value, double observed) {
    Recipe recipe = recipe("value", false, Recipe.Period.ALL, statistic);
    List<Totals> blocks =
        List.of(
            totals(
                recipe,
                0,
                Map.of(Column.OBSERVED, new double[] {1, 2}, Column.AREA, new double[] {1, 1}),
                Calendar.STANDARD,
                2,
                4),
            totals(
                recipe,
                1,
                Map.of(Column.OBSERVED, new double[] {7}, Column.AREA, new double[] {2}),
                Calendar.STANDARD,
                10));
    Output output = Totals.reduce(recipe, 1, blocks.iterator()).get(0).output();
    assertThat(output.values()[0]).isCloseTo(value, within(1e-14));
    assertThat(output.observed()).isEqualTo(observed);
  }

  @Test
  void groupsByPlaceAndByMonthOfTheRecordsOwnCalendar() {
    double day = 86_400;
    Map<Column, double[]> columns =
        Map.of(
            Column.OBSERVED, new double[4],
            Column.LAT, new double[] {-5, -5, -5, 51.5},
            Column.LON, new double[] {350, -10, 350, 0.25},
            Column.TIME, new double[] {30 * day, 59.9 * day, 60 * day, -1});
    Recipe recipe = recipe("value", true, Recipe.Period.MONTH, Statistic.SUM);
    List<Output> outputs =
        Totals.reduce(
                recipe,
                1,
                List.of(totals(recipe, 0, columns, Calendar.named("360_day"), 1, 2, 4, 8))
                    .iterator())
            .stream()
            .map(GroupResult::output)
            .toList();
    assertThat(outputs)
        .extracting(output -> output.id() + " = " + output.values()[0])
        .containsExactly(
            "m/51.5N 0.25E/1969-12 = 8.0", "m/5S 10W/1970-02 = 3.0", "m/5S 10W/1970-03 = 4.0");
  }

  @Test
  void leavesOutARecordForEveryoneAndCountsItOnce() {
    Recipe recipe = recipe("log(value)", false, Recipe.Period.ALL, Statistic.MEAN);
    Records records =
        Studies.records(Map.of(Column.OBSERVED, new double[] {Double.NaN, 1, 1, 0, 1}));
    byte masked = Status.MASKED.code();
    Gaps one = new Gaps();
    Quantities block = new Quantities(recipe, () -> records, new double[0]);
    one.addObserved(block, Scope.whole(5));
    one.addMember(
        block,
        new Collocated(
            new double[] {Double.NaN, Double.NaN, 1, 1, 1}, new byte[] {masked, masked, 0, 0, 0}));
    Gaps other = new Gaps();
    other.addMember(block, new Collocated(new double[] {1, 1, -1, 1, 1}, new byte[5]));
    assertThat(one.merge(other).all().stream()).containsExactly(0, 1, 2, 3);
    assertThat(one.counts(Scope.whole(5)))
        .containsExactly(
            entry("no observed value", 1L), entry("masked", 1L), entry("transform undefined", 2L));
  }

  /** Against Commons Math's SVD of the whole matrix of weighted anomalies. */
  @Property(tries = 40, seed = "11")
  void eofsAreTheSingularVectors(
      @ForAll long seed,
      @ForAll @IntRange(min = 5, max = 12) int members,
      @ForAll @IntRange(min = 5, max = 40) int records,
      @ForAll @IntRange(min = -9, max = 9) int exponent) {
    Random random = new Random(seed);
    double scale = Math.pow(10, exponent);
    double[][] rows = new double[members + 2][];
    Arrays.setAll(rows, row -> random.doubles(records, 5, 6).map(v -> v * scale).toArray());
    rows[members + 1] = random.doubles(records, 1, 9).toArray();
    GramMatrix gram = new GramMatrix(members);
    GramMatrix rest = new GramMatrix(members);
    gram.add(Arrays.stream(rows).map(row -> Arrays.copyOf(row, 3)).toArray(double[][]::new));
    rest.add(
        Arrays.stream(rows)
            .map(row -> Arrays.copyOfRange(row, 3, records))
            .toArray(double[][]::new));
    gram.merge(rest);
    Eofs eofs = Eofs.of("m", gram, 3);

    RealMatrix all = anomalies(rows, members);
    RealMatrix ensemble = all.getSubMatrix(0, members - 1, 0, records - 1);
    RealVector observed = all.getRowVector(members);
    SingularValueDecomposition svd = new SingularValueDecomposition(ensemble);
    double represented = 0;
    for (int k = 0; k < 3; k++) {
      Output output = eofs.outputs().get(k);
      RealVector pattern = svd.getV().getColumnVector(k);
      RealVector scores = ensemble.operate(pattern);
      double sign = scores.getMaxValue() > -scores.getMinValue() ? 1 : -1;
      assertThat(output.values())
          .containsExactly(scores.mapMultiply(sign).toArray(), within(1e-9 * scale));
      assertThat(output.observed())
          .isCloseTo(sign * observed.dotProduct(pattern), within(1e-9 * scale));
      assertThat(eofs.varianceFractions().get(k))
          .isCloseTo(
              Math.pow(svd.getSingularValues()[k] / ensemble.getFrobeniusNorm(), 2), within(1e-10));
      represented += Math.pow(observed.dotProduct(pattern) / observed.getNorm(), 2);
    }
    assertThat(eofs.unrepresented()).isCloseTo(1 - represented, within(1e-9));
  }

  private static RealMatrix anomalies(double[][] rows, int members) {
    double[] weights = rows[members + 1];
    double meanWeight = Arrays.stream(weights).average().orElseThrow();
    RealMatrix all = new Array2DRowRealMatrix(Arrays.copyOf(rows, members + 1));
    for (int r = 0; r < weights.length; r++) {
      double mean = Arrays.stream(all.getColumn(r), 0, members).average().orElseThrow();
      all.setColumnVector(
          r,
          all.getColumnVector(r).mapSubtract(mean).mapMultiply(Math.sqrt(weights[r] / meanWeight)));
    }
    return all;
  }

  @Test
  void findsNoMoreModesThanTheEnsembleHas() {
    GramMatrix line = new GramMatrix(3);
    line.add(new double[][] {{1, 2}, {2, 4}, {3, 6}, {0, 0}, {1, 1}});
    assertThat(Eofs.of("m", line, 2).varianceFractions()).hasSize(1);
    GramMatrix constant = new GramMatrix(3);
    constant.add(new double[][] {{0.1}, {0.1}, {0.1}, {0}, {1}});
    assertThat(Eofs.of("m", constant, 2).outputs()).isEmpty();
  }
}
