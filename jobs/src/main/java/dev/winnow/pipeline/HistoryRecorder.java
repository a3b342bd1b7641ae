package dev.winnow.pipeline;

import dev.winnow.match.PointEvaluator;
import dev.winnow.match.WaveCriteria;
import dev.winnow.space.Space;
import dev.winnow.stage.core.Session;
import dev.winnow.stage.core.Step;
import dev.winnow.stage.match.TrainedWaves;
import dev.winnow.stage.tables.CollocationIndex;
import dev.winnow.stage.tables.NroyRegion;
import dev.winnow.stage.tables.RecordTable;
import dev.winnow.workspace.Folder;
import dev.winnow.workspace.History;
import dev.winnow.workspace.History.Arrival;
import dev.winnow.workspace.History.Run;
import dev.winnow.workspace.Summary;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Makes a command's entry in the history, with how each observation set has changed since the last.
 */
record HistoryRecorder(Session session, TrainedWaves criteria) {
  /** Points × outputs that may be evaluated to weigh a set. */
  private static final int WORK = 10_000_000;

  /** Returns the result with its entry, having filed the entry that it will replace. */
  Summary enter(Summary result, Step last) {
    History history = new History(session.storage(), session.workspace());
    Optional<Run> previous = history.backwards().findFirst();
    Optional<Run> matched = history.backwards().filter(run -> run.fraction() != null).findFirst();
    Summary.Wave wave = result.waves().get(result.waves().size() - 1);
    Map<String, Long> records = records(result);
    Run entry =
        new Run(
            previous.map(Run::number).orElse(0) + 1,
            Instant.now().truncatedTo(ChronoUnit.SECONDS).toString(),
            last.verb(),
            previous.map(run -> changed(run.inputs(), result.inputs())).orElse(List.of()),
            redone(result),
            result.waves().size(),
            matched.map(Run::fraction).orElse(null),
            wave.fraction(),
            wave.fractionSd(),
            Objects.requireNonNullElse(wave.ranges(), Map.of()),
            wave.tables().get("nroy"),
            result.inputs(),
            records,
            matched
                .filter(run -> wave.fraction() != null)
                .map(run -> arrivals(run, result, records))
                .orElse(List.of()));
    history.fileLatest();
    return result.by(entry);
  }

  private static List<String> changed(Map<String, String> before, Map<String, String> now) {
    return Stream.concat(now.keySet().stream(), before.keySet().stream())
        .distinct()
        .filter(key -> !Objects.equals(before.get(key), now.get(key)))
        .toList();
  }

  private static List<String> redone(Summary result) {
    return Arrays.stream(Step.values())
        .map(Step::verb)
        .filter(
            verb ->
                result.waves().stream()
                    .flatMap(wave -> Stream.ofNullable(wave.stages().get(verb)))
                    .anyMatch(stage -> !stage.reused()))
        .toList();
  }

  /** Returns how many records each observed set has, in the last wave that collocates it. */
  private Map<String, Long> records(Summary result) {
    Map<String, Long> records = new TreeMap<>();
    for (Summary.Wave wave : result.waves()) {
      Summary.StageRun stage = wave.stages().get(Step.COLLOCATE.verb());
      if (stage != null) {
        CollocationIndex facts =
            session.workspace().open(stage.folder(), CollocationIndex.class).facts();
        records.putAll(
            facts.blocks().stream()
                .filter(block -> !facts.modelOnly().containsKey(block.set()))
                .collect(
                    Collectors.groupingBy(
                        RecordTable.Block::set, Collectors.summingLong(RecordTable.Block::size))));
      }
    }
    return records;
  }

  private List<Arrival> arrivals(Run before, Summary result, Map<String, Long> records) {
    List<String> changed = changed(before.inputs(), result.inputs());
    Set<String> sets = new TreeSet<>(records.keySet());
    sets.addAll(before.records().keySet());
    List<Arrival> arrivals = new ArrayList<>();
    for (String set : sets) {
      Long had = before.records().get(set);
      Long has = records.get(set);
      if (has == null) {
        arrivals.add(new Arrival(set, "removed", Objects.requireNonNull(had), 0, null));
      } else if (had == null) {
        arrivals.add(new Arrival(set, "new", 0, has, ruledOut(set, before)));
      } else if (!has.equals(had) || changed.contains(session.study().set(set).key("path"))) {
        arrivals.add(new Arrival(set, "changed", had, has, ruledOut(set, before)));
      }
    }
    return arrivals;
  }

  /**
   * The earlier sample is uniform, so the share of it that a set rules out is that of the space.
   */
  private @Nullable Double ruledOut(String set, Run before) {
    double[][] sample = sample(before);
    if (sample.length == 0 || criteria.size() == 0) {
      return null;
    }
    List<WaveCriteria> waves =
        criteria.plan(criteria.size()).waves().stream()
            .map(
                wave ->
                    wave.criteria(
                        metric -> session.study().setsOf(List.of(metric)).contains(set),
                        wave.rule().allowed()))
            .toList();
    int outputs = waves.stream().mapToInt(wave -> wave.criteria().size()).sum();
    int count = Math.min(sample.length, Math.max(1000, WORK / Math.max(1, outputs)));
    return 1 - (double) PointEvaluator.kept(waves, 0, Arrays.copyOf(sample, count)).length / count;
  }

  /** Returns nothing if the sample has been cleaned away or damaged, or is of other parameters. */
  private double[][] sample(Run before) {
    Space space = session.study().space();
    String table = before.sample();
    if (table == null || !before.ranges().keySet().equals(Set.copyOf(space.names()))) {
      return new double[0][];
    }
    String stage = table.substring(0, table.lastIndexOf('/'));
    if (!session.workspace().isWhole(stage)) {
      return new double[0][];
    }
    Folder folder = session.workspace().folder(stage);
    return Arrays.stream(new NroyRegion(before.waves(), folder, "", 0, 0, Map.of()).points(space))
        .filter(point -> Arrays.stream(point).allMatch(x -> x >= 0 && x <= 1))
        .toArray(double[][]::new);
  }
}
