package dev.winnow.metric.eof;

import dev.winnow.cf.time.Calendar;
import dev.winnow.covariance.Correlation;
import dev.winnow.metric.Slice;
import dev.winnow.numeric.Triangles;
import dev.winnow.numeric.Vectors;
import dev.winnow.observation.Column;
import dev.winnow.study.CorrelationSpec;
import dev.winnow.study.ErrorBudget;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.apache.commons.math3.distribution.ChiSquaredDistribution;

/**
 * The covariance that the records' errors give the observed scores on one basis: P W R W Pᵀ, for
 * patterns P, weights W and the records' covariance R. It is a sum over slices of records.
 */
public final class ScoreErrors implements Serializable {
  private static final long serialVersionUID = 1L;

  /** The records' own errors, unless the study gives them a correlation. */
  private static final ErrorBudget.Term OWN = new ErrorBudget.Term(0, false);

  private static final double SIGNIFICANT = 0.999;

  private final int modes;
  private final List<ErrorBudget.Term> terms;

  /** For each term, its records whose errors decay with time or distance. */
  private final List<List<Located>> located;

  /** For each term, the change in the scores if every record moved by its error. */
  private final double[][] together;

  private double[][] apart;
  private double chiSquared;
  private long judged;

  /** A record, and the change in the scores when it moves by its error. */
  private record Located(List<Object> series, double day, double lat, double lon, double[] effect)
      implements Serializable {}

  /** Starts with no records, given the errors that the study states for each. */
  public ScoreErrors(int modes, ErrorBudget stated) {
    this.modes = modes;
    terms = new ArrayList<>(stated.terms().values());
    if (terms.stream().noneMatch(ScoreErrors::isOwn)) {
      terms.add(OWN);
    }
    located = terms.stream().<List<Located>>map(term -> new ArrayList<>()).toList();
    together = new double[terms.size()][modes];
    apart = Triangles.zeros(modes);
  }

  private static boolean isOwn(ErrorBudget.Term term) {
    return term.size() == 0 && !term.isPercentage();
  }

  /**
   * Adds one record of a set.
   *
   * @param observed its transformed value, which may be the mean of reference runs
   * @param scores the observed scores
   */
  public void add(
      String set,
      Slice.Records records,
      int record,
      double observed,
      Eofs.Pattern pattern,
      double[] scores) {
    double variance = 0;
    for (int t = 0; t < terms.size(); t++) {
      double sd = sd(terms.get(t), records, record, observed);
      if (sd > 0) {
        variance += sd * sd;
        double[] effect = Vectors.scaled(pattern.loadings(), pattern.weight() * sd);
        CorrelationSpec spec = terms.get(t).correlation();
        if (spec != null && spec.decays()) {
          located.get(t).add(locate(spec, set, records, record, effect));
        } else {
          Triangles.addOuter(apart, spec == null ? 1 : 1 - spec.constant(), effect);
          Vectors.add(together[t], spec == null ? 0 : Math.sqrt(spec.constant()), effect);
        }
      }
    }
    if (variance > 0 && pattern.weight() > 0) {
      double missed = observed - pattern.mean() - Vectors.dot(scores, pattern.loadings());
      chiSquared += missed * missed / variance;
      judged++;
    }
  }

  private static double sd(
      ErrorBudget.Term term, Slice.Records records, int record, double observed) {
    if (isOwn(term)) {
      return Math.abs(records.errors()[record]);
    }
    double perCent = records.perCent()[record];
    return term.isPercentage() && !Double.isNaN(records.observed()[record] + perCent)
        ? term.size() * Math.abs(perCent)
        : term.sd(observed);
  }

  /** Records are of one series if they differ only in what the correlation decays with. */
  private static Located locate(
      CorrelationSpec spec, String set, Slice.Records records, int record, double[] effect) {
    List<Object> series = new ArrayList<>(List.of(set));
    double[] at = new double[Slice.COORDINATES.size()];
    for (int c = 0; c < at.length; c++) {
      Column column = Slice.COORDINATES.get(c);
      boolean decays =
          column == Column.TIME
              ? spec.days() > 0
              : (column == Column.LAT || column == Column.LON) && spec.metres() > 0;
      double value = records.coordinates()[c][record];
      at[c] = decays && !Double.isNaN(value) ? value : 0;
      series.add(decays ? Double.isNaN(value) : (Object) value);
    }
    return new Located(
        series,
        at[Slice.COORDINATES.indexOf(Column.TIME)] / Calendar.DAY,
        at[Slice.COORDINATES.indexOf(Column.LAT)],
        at[Slice.COORDINATES.indexOf(Column.LON)],
        effect);
  }

  /** Adds the sums over other records, and returns this. */
  public ScoreErrors merge(ScoreErrors other) {
    apart = Triangles.plus(apart, 1, other.apart);
    for (int t = 0; t < terms.size(); t++) {
      located.get(t).addAll(other.located.get(t));
      Vectors.add(together[t], 1, other.together[t]);
    }
    chiSquared += other.chiSquared;
    judged += other.judged;
    return this;
  }

  /** Returns whether any record has an error. */
  public boolean exist() {
    return judged > 0;
  }

  /** Returns whether the modes miss more of the observations than those errors explain, by χ². */
  public boolean exceeded() {
    return judged > modes
        && new ChiSquaredDistribution(null, judged - modes).cumulativeProbability(chiSquared)
            > SIGNIFICANT;
  }

  /** Returns whether χ² has its usual spread, which correlated errors widen. */
  public boolean areIndependent() {
    return terms.stream().allMatch(term -> term.correlation() == null);
  }

  /** Returns the covariance's lower triangle. */
  public double[][] covariance() {
    double[][] sum = Triangles.scaled(apart, 1);
    for (int t = 0; t < terms.size(); t++) {
      Triangles.addOuter(sum, 1, together[t]);
      CorrelationSpec spec = terms.get(t).correlation();
      Map<List<Object>, List<Located>> series = new LinkedHashMap<>();
      located
          .get(t)
          .forEach(one -> series.computeIfAbsent(one.series(), key -> new ArrayList<>()).add(one));
      series.values().forEach(own -> addSeries(sum, Objects.requireNonNull(spec), own));
    }
    return sum;
  }

  private void addSeries(double[][] sum, CorrelationSpec spec, List<Located> records) {
    Correlation correlation =
        new Correlation.Decaying(
            spec.days(),
            spec.metres(),
            records.stream()
                .map(one -> Correlation.Position.of(0, one.day(), false, one.lat(), one.lon()))
                .toList());
    List<double[]> earlier =
        IntStream.range(0, records.size())
            .parallel()
            .mapToObj(
                i -> {
                  double[] own = Vectors.scaled(records.get(i).effect(), 0.5);
                  for (int j = 0; j < i; j++) {
                    Vectors.add(own, correlation.at(i, j), records.get(j).effect());
                  }
                  return own;
                })
            .toList();
    for (int i = 0; i < records.size(); i++) {
      double[] effect = records.get(i).effect();
      for (int k = 0; k < modes; k++) {
        Vectors.add(sum[k], effect[k], earlier.get(i));
        Vectors.add(sum[k], earlier.get(i)[k], effect);
      }
    }
  }
}
