package dev.winnow.emulator.training;

import dev.winnow.base.InputException;
import dev.winnow.base.Text;
import dev.winnow.metric.Output;
import dev.winnow.metric.OutputId;
import dev.winnow.space.EmulatorInputs;
import dev.winnow.study.EmulatorSpec;
import dev.winnow.study.Study;
import dev.winnow.study.Wave;
import dev.winnow.table.Design;
import dev.winnow.table.Table;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Works out, from the study and a wave's design, how each metric is to be trained and validated.
 */
public final class TrainingPlan {
  private final Table.Source tables;
  private final Study study;
  private final Design table;
  private final int[] rows;
  private final double[][] design;
  private final List<Integer> varied;
  private final Map<EmulatorSpec, MetricTrainer> trainings = new LinkedHashMap<>();

  /** Takes the members that can be used, and refuses too few. */
  public TrainingPlan(
      Study study, Wave wave, Table.Source tables, Design table, List<String> members) {
    this.tables = tables;
    this.study = study;
    this.table = table;
    this.rows = table.rowsOf(members);
    double[][] values =
        Arrays.stream(rows).mapToObj(row -> table.values()[row]).toArray(double[][]::new);
    requireMembers(study, wave, table.file().toString(), rows.length, values);
    this.design =
        Arrays.stream(values).map(new EmulatorInputs(study.space())::of).toArray(double[][]::new);
    this.varied = varied(study, wave, values);
  }

  /** Returns the inputs that a wave varies. A fixed parameter counts only if its members differ. */
  private static List<Integer> varied(Study study, Wave wave, double[][] values) {
    List<EmulatorInputs.Column> columns = new EmulatorInputs(study.space()).columns();
    return IntStream.range(0, columns.size())
        .filter(c -> wave.varies(columns.get(c).parameter().name()))
        .filter(
            c -> {
              int p = columns.get(c).place();
              return columns.get(c).parameter().tuned()
                  || Arrays.stream(values).anyMatch(row -> row[p] != values[0][p]);
            })
        .boxed()
        .toList();
  }

  /**
   * Refuses an ensemble that is too small for every one of the study's emulators.
   *
   * @param values its members' physical values; none if they have yet to be drawn
   */
  public static void requireMembers(
      Study study, Wave wave, String place, int usable, double[][] values) {
    int parameters = varied(study, wave, values).size();
    int fewest =
        Stream.concat(
                Stream.of(study.emulators().usual()),
                study.emulators().byMetric().values().stream())
            .mapToInt(spec -> MetricTrainer.fewestMembers(spec, parameters))
            .min()
            .orElseThrow();
    if (usable < fewest) {
      throw new InputException(
          place,
          Text.format(
              "too few members: %d can be used, and an emulator of %s needs at least %d.",
              usable, Text.count(parameters, "parameter"), fewest),
          "Run more members, or vary fewer parameters. Ten members for each parameter is usual.");
    }
  }

  /** Returns a row of {@link EmulatorInputs} for each usable member. */
  public double[][] design() {
    return design;
  }

  public MetricTrainer of(String metric) {
    return trainings.computeIfAbsent(
        study.emulators().of(metric),
        spec -> new MetricTrainer(confined(spec, metric), design, folds(spec), study.seed()));
  }

  /** Keeps an emulator to the inputs that the wave varies. */
  private EmulatorSpec confined(EmulatorSpec spec, String metric) {
    if (varied.size() == design[0].length) {
      return spec;
    }
    List<Integer> active =
        varied.stream().filter(c -> spec.active().isEmpty() || spec.active().contains(c)).toList();
    if (active.isEmpty()) {
      throw new InputException(
          table.file().toString(),
          "the wave varies none of the parameters that the emulator of " + metric + " may use.",
          "Change the wave's vary or metrics, or the emulator's active.");
    }
    return spec.withActive(active);
  }

  /**
   * Returns the outputs to emulate, by metric, each with its members' noise where that is given.
   */
  public Map<String, List<MetricTrainer.Job>> jobs(List<Output> outputs) {
    Map<OutputId, double[]> values = new HashMap<>();
    outputs.forEach(output -> values.put(output.id(), output.values()));
    Map<String, List<MetricTrainer.Job>> jobs = new LinkedHashMap<>();
    for (Output output : outputs) {
      OutputId id = output.id();
      if (study.isEmulated(id.metric())) {
        String metric = study.emulators().of(id.metric()).noise();
        double[] noise =
            metric == null
                ? null
                : values.getOrDefault(
                    new OutputId(metric, id.site(), id.part()),
                    values.get(new OutputId(metric, "", "")));
        if (metric != null && noise == null) {
          throw study.error(
              "metrics." + id.metric(),
              Text.format(
                  "%s, which is to give the noise of %s, has no such output in the wave of %s.",
                  metric, id, table.file()),
              "Give it the same sites and parts, or none.");
        }
        jobs.computeIfAbsent(id.metric(), key -> new ArrayList<>())
            .add(new MetricTrainer.Job(output, noise));
      }
    }
    return jobs;
  }

  private @Nullable Folds folds(EmulatorSpec spec) {
    EmulatorSpec.Validation validation = spec.validation();
    String holdout = validation.holdout();
    if (validation.folds() > 0) {
      return Folds.random(design, validation.folds(), study.seed());
    }
    if (validation.groups() != null) {
      return Folds.groups(labels(validation.groups()));
    }
    if (holdout == null) {
      return MetricTrainer.usualFolds(spec, design, study.seed());
    }
    if (holdout.matches("\\d\\.[\\dE-]+")) {
      return Folds.share(design, Double.parseDouble(holdout), study.seed());
    }
    List<String> labels = labels(holdout);
    int[] folds =
        labels.stream()
            .mapToInt(
                label ->
                    label.matches("1([.,]0+)?|true|yes|test|holdout")
                        ? 0
                        : label.matches("|0([.,]0+)?|false|no|train") ? -1 : 1)
            .toArray();
    if (Arrays.stream(folds).max().orElseThrow() != 0) {
      throw new InputException(
          table.file().toString(),
          Text.format(
              "%s should mark the members to hold out, but it has %s.",
              holdout, Text.list(labels.stream().distinct().toList())),
          "Give it 1, true or test for those, and 0, false or train for the rest.");
    }
    return new Folds(folds);
  }

  private List<String> labels(String column) {
    List<String> expected = new ArrayList<>(study.space().names());
    expected.add(column);
    Table source = tables.open(table.file(), expected);
    int index =
        source.require(
            column, "Add it, or correct the emulator's validation in " + study.file() + ".");
    List<String> all = new ArrayList<>();
    source.forEach(row -> all.add(row.text(index).toLowerCase(Locale.ROOT)));
    // Runs carried from earlier waves follow the table's rows, and have no label.
    return Arrays.stream(rows).mapToObj(row -> row < all.size() ? all.get(row) : "").toList();
  }
}
