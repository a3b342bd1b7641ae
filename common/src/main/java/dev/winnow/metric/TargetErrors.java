package dev.winnow.metric;

import dev.winnow.base.Location;
import dev.winnow.covariance.CorrelatedError;
import dev.winnow.covariance.Correlation;
import dev.winnow.covariance.ErrorCovariance;
import dev.winnow.numeric.Triangles;
import dev.winnow.numeric.Vectors;
import dev.winnow.study.CorrelationSpec;
import dev.winnow.study.ErrorBudget;
import dev.winnow.study.Metric;
import dev.winnow.study.Study;
import dev.winnow.table.Table;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Builds the covariance of some targets' errors, from what the study says of each metric's. */
public final class TargetErrors {
  private final Study study;
  private final Table.Source tables;
  private final List<Target> targets;
  private final double[] independent;
  private final List<CorrelatedError> errors = new ArrayList<>();
  private final List<ErrorCovariance.Learnt> learnt = new ArrayList<>();

  /** Metrics that name one table for the same error are correlated through it. */
  private final Map<List<Object>, List<CorrelatedError>> byTable = new LinkedHashMap<>();

  private TargetErrors(Study study, Table.Source tables, List<Target> targets) {
    this.study = study;
    this.tables = tables;
    this.targets = targets;
    independent = targets.stream().mapToDouble(target -> target.sd() * target.sd()).toArray();
  }

  /**
   * Returns it. A target that is an interval has independent errors.
   *
   * @param outputs gives the outputs, if their places are needed
   * @param scores for each EOF score whose records have errors, its covariance with each score up
   *     to itself
   */
  public static ErrorCovariance of(
      Study study,
      Table.Source tables,
      List<Target> targets,
      Supplier<List<Output>> outputs,
      Map<OutputId, double[]> scores) {
    TargetErrors found = new TargetErrors(study, tables, targets);
    found.groups(id -> true, OutputId::metric).forEach(own -> found.addMetric(own, outputs));
    found
        .groups(scores::containsKey, id -> List.of(id.metric(), id.site()))
        .forEach(own -> found.addScores(own, scores));
    found.byTable.forEach((key, parts) -> found.addTable((Location) key.get(0), parts));
    return new ErrorCovariance(found.independent, found.errors, found.learnt);
  }

  private List<int[]> groups(Predicate<OutputId> wanted, Function<OutputId, ?> key) {
    Map<Object, IntStream.Builder> groups = new LinkedHashMap<>();
    for (int o = 0; o < targets.size(); o++) {
      if (targets.get(o).accepted().isPoint() && wanted.test(id(o))) {
        groups.computeIfAbsent(key.apply(id(o)), any -> IntStream.builder()).add(o);
      }
    }
    return groups.values().stream().map(places -> places.build().toArray()).toList();
  }

  private OutputId id(int place) {
    return targets.get(place).id();
  }

  private void addMetric(int[] places, Supplier<List<Output>> outputs) {
    Metric metric = study.metrics().get(id(places[0]).metric());
    if (metric == null) {
      return;
    }
    metric
        .error()
        .only(term -> term.learnt() || term.correlation() != null)
        .terms()
        .forEach(
            (source, term) -> {
              double[] sd =
                  Arrays.stream(places)
                      .mapToDouble(o -> sd(metric, term, targets.get(o)))
                      .toArray();
              withdraw(places, sd);
              if (term.learnt()) {
                learnt.add(new ErrorCovariance.Learnt(metric.name(), term.size()));
              }
              String key = metric.key() + ".error." + source + ".correlation";
              CorrelationSpec spec = term.correlation();
              CorrelatedError error =
                  new CorrelatedError(
                      places,
                      term.learnt()
                          ? Vectors.scaled(sd, 1 / (ErrorCovariance.Learnt.MATCHED * term.size()))
                          : sd,
                      correlation(spec, key, places, outputs),
                      term.learnt() ? learnt.size() - 1 : CorrelatedError.STATED);
              if (spec == null || spec.matrix() == null) {
                errors.add(error);
              } else {
                byTable
                    .computeIfAbsent(
                        List.of(spec.matrix(), source, error.learnt()), any -> new ArrayList<>())
                    .add(error);
              }
            });
  }

  /** A term with no size stands for the errors that the metric's own terms do not account for. */
  private static double sd(Metric metric, ErrorBudget.Term term, Target target) {
    double listed = metric.error().sd(target.value());
    return term.size() > 0
        ? term.sd(target.value())
        : Math.sqrt(Math.max(0, target.sd() * target.sd() - listed * listed));
  }

  /** A target's sd holds all its errors, so a correlated one leaves that much less independent. */
  private void withdraw(int[] places, double[] sd) {
    for (int i = 0; i < places.length; i++) {
      independent[places[i]] = Math.max(0, independent[places[i]] - sd[i] * sd[i]);
    }
  }

  private Correlation correlation(
      @Nullable CorrelationSpec spec, String key, int[] places, Supplier<List<Output>> outputs) {
    if (spec == null || !spec.decays()) {
      return new Correlation.Constant(spec == null ? 0 : spec.constant());
    }
    Map<OutputId, Output> known = new HashMap<>();
    outputs.get().forEach(output -> known.putIfAbsent(output.id(), output));
    OutputPositions positions =
        new OutputPositions(
            spec,
            problem ->
                study.error(
                    key,
                    key + " cannot be applied: " + problem + ".",
                    "Group the metric by a period or by site, or give a number or a matrix."));
    return new Correlation.Decaying(
        spec.days(),
        spec.metres(),
        Arrays.stream(places)
            .mapToObj(o -> positions.of(Objects.requireNonNull(known.get(id(o)))))
            .toList());
  }

  private void addTable(Location file, List<CorrelatedError> parts) {
    int[] places = parts.stream().flatMapToInt(part -> Arrays.stream(part.outputs())).toArray();
    errors.add(
        new CorrelatedError(
            places,
            parts.stream().flatMapToDouble(part -> Arrays.stream(part.sd())).toArray(),
            CorrelationTable.read(tables, file, Arrays.stream(places).mapToObj(this::id).toList()),
            parts.get(0).learnt()));
  }

  private void addScores(int[] places, Map<OutputId, double[]> scores) {
    List<double[]> rows =
        Arrays.stream(places).mapToObj(o -> scores.getOrDefault(id(o), new double[1])).toList();
    double[] sd = rows.stream().mapToDouble(row -> Math.sqrt(row[row.length - 1])).toArray();
    double[][] lower = Triangles.zeros(places.length);
    boolean related = false;
    for (int i = 0; i < places.length; i++) {
      for (int j = 0; j < i; j++) {
        lower[i][j] = sd[i] * sd[j] > 0 ? rows.get(i)[rows.get(j).length - 1] / (sd[i] * sd[j]) : 0;
        related |= Math.abs(lower[i][j]) > 1e-6;
      }
      lower[i][i] = 1;
    }
    if (related) {
      withdraw(places, sd);
      errors.add(
          new CorrelatedError(places, sd, new Correlation.Given(lower), CorrelatedError.STATED));
    }
  }
}
