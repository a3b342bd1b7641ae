package dev.winnow.workspace;

import dev.winnow.base.Text;
import dev.winnow.diagnosis.Diagnosis;
import dev.winnow.space.Parameter;
import dev.winnow.workspace.History.Run;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * {@code summary.json}: the result in brief, and the index to the tables.
 * docs/reference/workspace.md describes each key. What a stage has not yet given is null here, and
 * absent from the file.
 */
public record Summary(
    int format,
    String winnow,
    String study,
    long seed,
    Map<String, String> inputs,
    List<Parameter> parameters,
    List<Wave> waves,
    @Nullable Stop stopped,
    @Nullable Run run,
    List<Analysis> analyses) {
  public Summary {
    analyses = Objects.requireNonNullElse(analyses, List.of());
  }

  /** Returns this result with an analysis, last and in place of any earlier one of its sort. */
  public Summary with(Analysis latest) {
    List<Analysis> all =
        Stream.concat(
                analyses.stream().filter(one -> !one.label().equals(latest.label())),
                Stream.of(latest))
            .toList();
    return new Summary(format, winnow, study, seed, inputs, parameters, waves, stopped, run, all);
  }

  /** Returns its analyses alone, which are of these parameters. */
  public Summary withoutWaves(List<Parameter> own) {
    return new Summary(format, winnow, study, seed, inputs, own, List.of(), null, run, analyses);
  }

  /** Returns this result with the entry of the command that made it. */
  public Summary by(Run entry) {
    return new Summary(
        format, winnow, study, seed, inputs, parameters, waves, stopped, entry, analyses);
  }

  /** Returns a bound on the chance that some wave has ruled out the truth, if each has a risk. */
  public OptionalDouble totalRisk() {
    List<Wave> matched = waves.stream().filter(wave -> wave.fraction() != null).toList();
    return matched.isEmpty() || matched.stream().anyMatch(wave -> wave.risk() == null)
        ? OptionalDouble.empty()
        : OptionalDouble.of(
            Math.min(
                1,
                matched.stream().mapToDouble(wave -> Objects.requireNonNull(wave.risk())).sum()));
  }

  /** Returns the wave to look at: the one that emptied the space, or else the last. */
  public Wave deciding() {
    return waves.stream()
        .filter(wave -> Objects.equals(wave.fraction(), 0.0))
        .findFirst()
        .orElse(waves.get(waves.size() - 1));
  }

  /**
   * Why the loop ended early: {@code empty}, {@code settled}, {@code outdated} or {@code too_few},
   * and in words.
   */
  public record Stop(String reason, String message) {}

  /** One wave; {@code kept} and {@code fraction} are after it and all before it. */
  public record Wave(
      int wave,
      @Nullable Integer members,
      @Nullable Integer carried,
      List<Dropped> dropped,
      List<String> warnings,
      @Nullable Map<String, RecordCount> records,
      @Nullable Map<String, Double> unrepresented,
      @Nullable Integer outputs,
      @Nullable List<Unfitted> unfitted,
      @Nullable Double coverage,
      @Nullable Integer inflated,
      @Nullable Integer sittingOut,
      @Nullable Map<String, Check> checks,
      @Nullable Failures failures,
      @Nullable Double cutoff,
      @Nullable Double risk,
      @Nullable Integer allowed,
      @Nullable Long candidates,
      @Nullable Long kept,
      @Nullable String method,
      @Nullable Double fraction,
      @Nullable Double fractionSd,
      @Nullable Map<String, Range> ranges,
      @Nullable List<RuledOut> ruledOut,
      @Nullable Diagnosis diagnosis,
      Map<String, StageRun> stages,
      Map<String, String> tables) {

    public Wave {
      warnings = Objects.requireNonNullElse(warnings, List.of());
    }

    /** Returns a row for each choice: the wave, its parameter, itself and its NROY share. */
    public List<Object[]> choices() {
      List<Object[]> rows = new ArrayList<>();
      Objects.requireNonNullElse(ranges, Map.<String, Range>of())
          .forEach(
              (name, range) ->
                  Objects.requireNonNullElse(range.shares(), Map.<String, Double>of())
                      .forEach(
                          (choice, share) -> rows.add(new Object[] {wave, name, choice, share})));
      return rows;
    }

    /** Returns this wave with some of its stages' entries replaced. */
    public Wave withStages(Map<String, StageRun> newer) {
      Map<String, StageRun> all = new LinkedHashMap<>(stages);
      all.putAll(newer);
      return new Wave(
          wave,
          members,
          carried,
          dropped,
          warnings,
          records,
          unrepresented,
          outputs,
          unfitted,
          coverage,
          inflated,
          sittingOut,
          checks,
          failures,
          cutoff,
          risk,
          allowed,
          candidates,
          kept,
          method,
          fraction,
          fractionSd,
          ranges,
          ruledOut,
          diagnosis,
          all,
          tables);
    }
  }

  /**
   * A calibration, a sensitivity analysis or an evaluation.
   *
   * @param kind its verb
   * @param method its method; for an evaluation, where the sample came from
   * @param on {@code emulators}, {@code simulator} or {@code ensemble}
   * @param within {@code prior} or {@code nroy}
   * @param inputs digests of what it was made from, as the summary has for the waves
   */
  public record Analysis(
      String kind,
      String method,
      String on,
      String within,
      int wave,
      Map<String, Double> figures,
      List<String> cautions,
      Map<String, String> inputs,
      StageRun stage,
      Map<String, String> tables) {
    /** Returns what tells it from the workspace's other analyses, in words. */
    public String label() {
      if (kind.equals("twin")) {
        return "twin experiment";
      }
      return kind.equals("evaluate")
          ? "evaluation of " + method
          : method + " on the " + on + (within.equals("nroy") ? ", within NROY" : "");
    }
  }

  /**
   * How the classifier of failed runs fares on the runs so far, each left out in turn.
   *
   * @param foreseen how many of the failed ones it would rule out
   * @param others how many did not fail; 0 if there is no classifier
   * @param mistaken how many of those it would rule out
   * @param parameters those on which it chiefly depends
   */
  public record Failures(
      int failed, int foreseen, int others, int mistaken, List<String> parameters) {
    /** Returns it in words. */
    public String text() {
      return others == 0
          ? Text.format("%,d so far, which show no pattern to avoid", failed)
          : Text.format(
              "avoided, chiefly by %s; it foresees %,d of %,d, and mistakes %,d of %s",
              Text.list(parameters), foreseen, failed, mistaken, Text.count(others, "other run"));
    }
  }

  /** A failed member. */
  public record Dropped(String member, String reason) {}

  /** How many records a metric used, and how many it left out for each reason. */
  public record RecordCount(long used, Map<String, Long> leftOut) {
    /** Returns the counts of those left out, as words. */
    public String reasons() {
      return leftOut.entrySet().stream()
          .map(reason -> Text.format("%,d %s", reason.getValue(), reason.getKey()))
          .collect(Collectors.joining(", "));
    }
  }

  /** An output that has no emulator. */
  public record Unfitted(String metric, String site, String part, String reason)
      implements Serializable {}

  /** How the emulators fare on some runs, of which the good are those that match the targets. */
  public record Check(double coverage, int goodRuns, int wronglyRuledOut) {}

  /**
   * The least and greatest value of a parameter among all the candidates kept.
   *
   * @param shares if it has choices, each one's share of the NROY space. The min and max are then
   *     places in their list, from 0
   */
  public record Range(double min, double max, @Nullable Map<String, Double> shares) {
    /** Returns the choices that are left, if the parameter has any. */
    public List<String> choices() {
      return Objects.requireNonNullElse(shares, Map.<String, Double>of()).entrySet().stream()
          .filter(one -> one.getValue() > 0)
          .map(Map.Entry::getKey)
          .toList();
    }

    /** Returns the share of the parameter's range, or of its choices, that is left. */
    public double shareOf(Parameter parameter) {
      return shares == null
          ? parameter.shareBetween(min, max)
          : (double) choices().size() / shares.size();
    }
  }

  /** The share of the candidates reaching a wave that one output puts above the cutoff. */
  public record RuledOut(String metric, String site, String part, double share) {}

  /** How long a stage took when it ran, whether this run reused it, and where it is. */
  public record StageRun(double seconds, boolean reused, String folder, @Nullable Work work) {}

  /** How many values or emulators a stage made, and how many it copied from an earlier run. */
  public record Work(long made, long copied) implements Serializable {
    public static final Work NONE = new Work(0, 0);

    public Work plus(Work other) {
      return new Work(made + other.made, copied + other.copied);
    }
  }
}
