package dev.winnow.metric.eof;

import dev.winnow.metric.Output;
import dev.winnow.metric.OutputId;
import dev.winnow.numeric.Vectors;
import dev.winnow.study.Eof;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * An ensemble's leading empirical orthogonal functions, found from {@link GramMatrix} matrices
 * alone. A second pass over the records gives their {@link #pattern}s.
 */
public final class Eofs implements Serializable {
  private static final long serialVersionUID = 1L;

  /** The leading rotated vector explains this much, or half of what the first EOF does if less. */
  private static final double DEFAULT_ROTATED_SHARE = 0.1;

  private static final double TOLERATED_MISS = 0.25;

  private final String metric;
  private final String site;
  private final Eof settings;
  private final int members;
  private final List<Mode> modes;

  /** For each set, the factor on its records' weights. */
  private final Map<String, Double> weightScales = new TreeMap<>();

  private final double leadingFraction;
  private final double observedSquare;
  private final double missed;
  private final double missedByAll;
  private final double worstMemberMiss;

  /**
   * What the modes say of one record, in the units of its transformed values.
   *
   * @param mean the ensemble's mean
   * @param loadings the change in the record for a unit of each score
   * @param truncationVariance the members' variance about their reconstructions
   * @param weight what turns a loading into the change in its score for a unit of the record
   */
  public record Pattern(double mean, double[] loadings, double truncationVariance, double weight) {}

  /** Finds the modes of a site, or of all records if it is empty, given each set's matrix. */
  public Eofs(String metric, String site, Eof settings, SortedMap<String, GramMatrix> sets) {
    this.metric = metric;
    this.site = site;
    this.settings = settings;
    List<GramMatrix> grams = List.copyOf(sets.values());
    members = grams.get(0).members();
    sets.forEach((set, gram) -> weightScales.put(set, gram.weightScale() * balance(gram)));
    GramMatrix gram = GramMatrix.joined(grams, grams.stream().mapToDouble(this::balance).toArray());
    List<Mode> principal = Mode.principal(gram);
    leadingFraction = principal.isEmpty() ? 0 : principal.get(0).fraction();
    modes = kept(rotated(principal));
    observedSquare = gram.get(members, members);
    missed = missedBy(modes);
    missedByAll = missedBy(principal);
    worstMemberMiss =
        IntStream.range(0, members)
            .mapToDouble(
                m ->
                    gram.get(m, m)
                        - modes.stream().mapToDouble(k -> k.scores()[m] * k.scores()[m]).sum())
            .max()
            .orElse(0);
  }

  /** Finds so many plain modes of one variable, or fewer if the ensemble varies in fewer ways. */
  public static Eofs of(String metric, GramMatrix gram, int modes) {
    return new Eofs(metric, "", new Eof(modes, List.of()), new TreeMap<>(Map.of("", gram)));
  }

  /** Returns the part that names a mode's output, counting modes from zero. */
  public static String part(int mode) {
    return "eof" + (mode + 1);
  }

  private double balance(GramMatrix gram) {
    if (settings.furtherSets().isEmpty() || !settings.balance()) {
      return 1;
    }
    return gram.trace() > 0 ? (members - 1) / gram.trace() : 0;
  }

  private List<Mode> rotated(List<Mode> principal) {
    Eof.Rotation rotation = settings.rotation();
    if (rotation == null) {
      return principal;
    }
    double usual = Math.min(DEFAULT_ROTATED_SHARE, leadingFraction / 2);
    return OptimalRotation.of(principal, Objects.requireNonNullElse(rotation.variance(), usual));
  }

  private List<Mode> kept(List<Mode> basis) {
    Double variance = settings.variance();
    double wanted = variance == null ? Double.POSITIVE_INFINITY : variance - Mode.NEGLIGIBLE;
    List<Mode> kept = new ArrayList<>();
    double explained = 0;
    for (int k = 0; k < Math.min(settings.modes(), basis.size()) && explained < wanted; k++) {
      kept.add(basis.get(k).signed());
      explained += basis.get(k).fraction();
    }
    return kept;
  }

  private double missedBy(List<Mode> basis) {
    double left = observedSquare;
    for (Mode mode : basis) {
      left -= mode.observed() * mode.observed();
    }
    return Math.max(0, left);
  }

  /** Returns the site, or an empty string. */
  public String site() {
    return site;
  }

  /** Returns the scores on each mode, with the observations' own. */
  public List<Output> outputs() {
    return IntStream.range(0, modes.size())
        .mapToObj(
            k ->
                new Output(
                    new OutputId(metric, site, part(k)),
                    modes.get(k).scores(),
                    modes.get(k).observed()))
        .toList();
  }

  /** Returns each mode's share of the ensemble's variance. */
  public List<Double> varianceFractions() {
    return modes.stream().map(Mode::fraction).toList();
  }

  /** Returns the first EOF's share of the variance, which no rotated vector can exceed. */
  public double leadingFraction() {
    return leadingFraction;
  }

  /** Returns the share of the observations' squared anomaly that the modes miss. */
  public double unrepresented() {
    return unrepresented(List.of(this));
  }

  /** Returns that share over several sites together. */
  public static double unrepresented(List<Eofs> sites) {
    double whole = sites.stream().mapToDouble(eofs -> eofs.observedSquare).sum();
    return whole > 0 ? sites.stream().mapToDouble(eofs -> eofs.missed).sum() / whole : 0;
  }

  /**
   * Returns whether the modes miss much of the observed anomaly, and more than they miss of any
   * member's. Without the second test, observations close to the ensemble's mean would count. Where
   * the records have errors, much is more than those explain.
   */
  public boolean missesObservations(ScoreErrors errors) {
    boolean large = missed > TOLERATED_MISS * observedSquare;
    boolean much = errors.exist() ? errors.exceeded() && (large || errors.areIndependent()) : large;
    return much && missed > worstMemberMiss;
  }

  /** Starts the sum of what the records' errors give the observed scores. */
  public ScoreErrors errors() {
    return new ScoreErrors(modes.size(), settings.recordErrors());
  }

  public double[] observedScores() {
    return modes.stream().mapToDouble(Mode::observed).toArray();
  }

  /** Returns whether some mixture of the members comes close to the observations. */
  public boolean spansObservations() {
    return missedByAll <= TOLERATED_MISS * observedSquare;
  }

  /**
   * Returns the pattern at one record of a slice of a set, laid out as for {@link GramMatrix#add}.
   */
  public Pattern pattern(String set, double[][] rows, int record) {
    double[] anomalies = new double[members + 1];
    double mean = GramMatrix.centre(rows, record, anomalies);
    double weight =
        rows[members + 1][record]
            * Objects.requireNonNull(weightScales.get(set))
            * (settings.standardise() ? GramMatrix.precision(anomalies, mean) : 1);
    double[] loadings = new double[modes.size()];
    for (int k = 0; k < loadings.length; k++) {
      double[] recipe = modes.get(k).recipe();
      for (int m = 0; m < members; m++) {
        loadings[k] += recipe[m] * anomalies[m];
      }
    }
    double squares = 0;
    for (int m = 0; m < members; m++) {
      double residual = anomalies[m];
      for (int k = 0; k < loadings.length; k++) {
        residual -= modes.get(k).scores()[m] * loadings[k];
      }
      squares += residual * residual;
    }
    return new Pattern(mean, loadings, squares / (members - 1), weight);
  }

  /**
   * Returns what such a slice adds to the scores of other runs, which have a row of values each.
   */
  public double[][] project(String set, double[][] rows, double[][] runs) {
    double[][] scores = new double[runs.length][modes.size()];
    for (int record = 0; record < rows[0].length; record++) {
      Pattern pattern = pattern(set, rows, record);
      for (int run = 0; run < runs.length; run++) {
        scores[run] =
            Vectors.plus(
                scores[run],
                pattern.weight() * (runs[run][record] - pattern.mean()),
                pattern.loadings());
      }
    }
    return scores;
  }
}
