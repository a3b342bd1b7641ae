package dev.winnow.metric;

import dev.winnow.base.FingerprintKey;
import dev.winnow.base.InputException;
import dev.winnow.base.Location;
import dev.winnow.base.Text;
import dev.winnow.observation.ErrorColumn;
import dev.winnow.study.ErrorBudget;
import dev.winnow.study.Interval;
import dev.winnow.study.Metric;
import dev.winnow.study.Study;
import dev.winnow.table.Table;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/**
 * Gives each output its target value and error, from the observations or the table of targets. The
 * value comes from the first of these that has one: the targets table, the metric's {@code target},
 * the observations or references. The table's sd, the metric's errors and the output's own are
 * added in quadrature.
 */
public final class Targets {
  /** Bounds with no error are sharp, to this share of the output's size. */
  private static final double SHARP = 1e-9;

  private final Table.Source source;
  private final Study study;
  private final Map<OutputId, Listed> listed = new LinkedHashMap<>();

  private record Listed(Interval accepted, double sd, String place) {}

  /** Reads the study's targets table, if it has one. */
  public Targets(Table.Source source, Study study) {
    this.source = source;
    this.study = study;
    Location file = study.targets();
    if (file != null) {
      read(source.open(file, List.of("metric", "site", "part", "value", "sd", "min", "max")));
    }
  }

  private void read(Table table) {
    int metric = table.require("metric", TargetColumns.REMEDY);
    TargetColumns columns = TargetColumns.of(table);
    int value = columns.first();
    OptionalInt sd = errorColumn(table, value);
    ErrorColumn errors =
        sd.isEmpty()
            ? null
            : new ErrorColumn(table, sd.getAsInt(), value, table.units(value), source.warnings());
    OptionalInt site = table.find("site");
    OptionalInt part = table.find("part");
    MetricNames names = new MetricNames(study.withHeldOut().metrics().keySet());
    List<OutputId> unbounded = new ArrayList<>();
    table.forEach(
        row -> {
          if (row.text(metric).isEmpty()) {
            throw row.error(metric, "so the row names no output", "Fill it in, or remove the row.");
          }
          Interval accepted = columns.accepted(row);
          double error = errors == null ? 0 : errors.sd(row);
          // A percentage of an empty value would pass for no error at all.
          boolean lost =
              !accepted.isPoint() && Double.isNaN(error) && !row.isMissing(sd.getAsInt());
          if (error < 0 || Double.isInfinite(error) || lost) {
            throw row.error(sd.getAsInt(), "which is not a standard deviation", "Correct it.");
          }
          OutputId id = new OutputId(names.known(row.text(metric)), row.text(site), row.text(part));
          if (columns.hasBoth(row)) {
            unbounded.add(id);
          }
          Listed target = new Listed(accepted, Double.isNaN(error) ? 0 : error, row.place());
          if (!study.omits(id.metric()) && listed.put(id, target) != null) {
            throw row.error(id + " already has a target.", "Remove one of the two rows.");
          }
        });
    if (!unbounded.isEmpty()) {
      source
          .warnings()
          .warn(
              Text.format(
                  "%s: these targets have a value, so their min and max are not used: %s. To match"
                      + " the bounds, leave the value empty.",
                  table.file(), Text.list(unbounded)));
    }
  }

  /** Finds the column of errors, and warns of any other that looks like one. */
  private OptionalInt errorColumn(Table table, int value) {
    List<Integer> lookalikes = ErrorColumn.lookalikes(table, value);
    OptionalInt used =
        Stream.concat(ErrorColumn.NAMES.stream(), Stream.of("sigma", "se", "var"))
            .flatMapToInt(name -> table.find(name).stream())
            .filter(lookalikes::contains)
            .findFirst();
    OptionalInt sd = table.find("sd").isPresent() ? table.find("sd") : used;
    for (int column : lookalikes) {
      if (column != sd.orElse(-1)) {
        source
            .warnings()
            .warn(
                Text.format(
                    "%s: the column %s is not used. Give each target's error as one standard"
                        + " deviation under sd, and further errors in metrics.NAME.error.",
                    table.file(), table.names().get(column)));
      }
    }
    return sd;
  }

  /** Returns the metrics that the table names, in its order. */
  public List<String> metrics() {
    return listed.keySet().stream().map(OutputId::metric).distinct().toList();
  }

  /** Refuses, before any work is done, a target that is sure to have no error or to go unused. */
  public void checkErrors() {
    TargetSources sources = new TargetSources(source, study);
    listed.forEach(
        (id, row) -> {
          refuseIdle(id.metric(), row);
          of(id, Double.NaN, 0, new double[0])
              .filter(target -> target.sd() == 0 && !sources.mayBringError(id.metric()))
              .ifPresent(this::requireError);
        });
    List<String> inTable = metrics();
    for (Metric metric : study.metrics().values()) {
      String name = metric.name();
      if (study.isEmulated(name)
          && (metric.target() == null ? sources.isObserved(name) : metric.target().isPoint())
          && metric.error().sd(1) == 0
          && !inTable.contains(name)
          && !sources.mayBringError(name)) {
        throw noError(study.place(metric.key()), name, name);
      }
    }
  }

  private void refuseIdle(String name, Listed row) {
    Metric metric = study.metrics().get(name);
    if (!study.isEmulated(name) && (metric == null || metric.match() == null)) {
      throw new InputException(
          row.place(),
          name + " has a target here, but the study uses it only to derive a metric or as noise.",
          Text.format("Set metrics.%s.match to true to match it too, or to false.", name));
    }
  }

  /** Refuses a row of the table that names none of the study's outputs. */
  public void checkUsed(Collection<OutputId> outputs, Set<String> metricsInUse) {
    Set<OutputId> known = Set.copyOf(outputs);
    listed.forEach(
        (id, row) -> {
          if (metricsInUse.contains(id.metric()) && !known.contains(id)) {
            Set<String> others =
                outputs.stream()
                    .filter(other -> other.metric().equals(id.metric()))
                    .map(OutputId::toString)
                    .collect(Collectors.toCollection(TreeSet::new));
            throw new InputException(
                row.place(),
                "no wave has the output " + id + ".",
                Text.nearest(id.toString(), others)
                        .map(o -> "The nearest is " + o + ". ")
                        .orElse("")
                    + "Correct the row's site and part, or remove it.");
          }
        });
  }

  /** Returns an output's target, if it has one and is matched. */
  public Optional<Target> of(Output output) {
    return of(output.id(), output.observed(), output.error(), output.values());
  }

  private Optional<Target> of(OutputId id, double observed, double error, double[] values) {
    Metric metric = study.metrics().get(id.metric());
    Listed row = listed.get(id);
    Interval stated = metric == null ? null : metric.target();
    Interval accepted =
        row != null ? row.accepted() : stated != null ? stated : Interval.of(observed);
    if (Double.isNaN(accepted.min()) || !study.isEmulated(id.metric())) {
      return Optional.empty();
    }
    double sd = StrictMath.hypot(row == null ? 0 : row.sd(), budget(id).sd(accepted.middle()));
    sd = StrictMath.hypot(sd, error);
    return Optional.of(
        new Target(id, accepted, sd == 0 && !accepted.isPoint() ? sharp(accepted, values) : sd));
  }

  /** Returns an error too small to matter, by which a distance can still be divided. */
  private static double sharp(Interval bounds, double[] values) {
    DoubleStream sizes =
        DoubleStream.concat(DoubleStream.of(bounds.min(), bounds.max()), Arrays.stream(values));
    // The median, as a member that blew up says nothing of the output's size.
    double[] sorted =
        sizes.map(Math::abs).filter(one -> one > 0 && Double.isFinite(one)).sorted().toArray();
    return SHARP * (sorted.length == 0 ? 1 : sorted[sorted.length / 2]);
  }

  /** Refuses a target whose errors come to zero: matching needs them, though reducing does not. */
  public void requireError(Target target) {
    OutputId id = target.id();
    Listed row = listed.get(id);
    if (target.sd() == 0) {
      throw noError(
          row != null ? row.place() : study.place("metrics." + id.metric()),
          id + (budget(id).sd(1) > 0 ? " is 0, so a percentage of it" : ""),
          id.metric());
    }
  }

  private ErrorBudget budget(OutputId id) {
    Metric metric = study.metrics().get(id.metric());
    return metric == null ? ErrorBudget.NONE : metric.error();
  }

  /** Returns a description of all that decides the targets, apart from the observations. */
  public List<Object> settings() {
    List<Object> settings = new ArrayList<>();
    listed.forEach(
        (id, row) ->
            settings.addAll(
                List.of(id.metric(), id.site(), id.part(), row.accepted().key(), row.sd())));
    study
        .metrics()
        .values()
        .forEach(
            m ->
                settings.add(
                    m.name()
                        + " "
                        + (m.target() == null ? null : m.target().key())
                        + " "
                        + FingerprintKey.of(m.error())));
    settings.add(metricsUnmatched());
    return settings;
  }

  /** Returns the metrics that the study or the table names and that are only stored. */
  private List<String> metricsUnmatched() {
    List<String> named = new ArrayList<>(study.metrics().keySet());
    named.addAll(metrics());
    named.addAll(study.noises());
    return study.withInputs(named).stream().filter(name -> !study.isEmulated(name)).toList();
  }

  private InputException noError(String place, String subject, String metric) {
    return new InputException(
        place,
        "the target of " + subject + " has no error.",
        Text.format(
            "Give it an sd in the targets table, or set metrics.%s.error in %s, for example"
                + " {observation: 10%%, discrepancy: 0.5}.",
            metric, study.file()));
  }
}
