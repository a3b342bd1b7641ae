package dev.winnow.stage.match;

import dev.winnow.metric.Output;
import dev.winnow.metric.Results;
import dev.winnow.metric.WaveRuns;
import dev.winnow.space.Parameter;
import dev.winnow.stage.core.Session;
import dev.winnow.stage.inputs.StudyInputs;
import dev.winnow.study.SimulatorSpec;
import dev.winnow.study.Wave;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * Adds to a wave the earlier runs of the same model that no wave has ruled out, or with {@code
 * reuse: all} every one.
 *
 * <p>They are collocated and reduced again with the wave's own members, as its metrics, records or
 * EOFs may differ from their wave's. The latest come first, and the plausible ones at most double
 * the wave, so that training takes no longer as the waves go by.
 */
public final class RunReuse {
  private final Session session;
  private final TrainedWaves criteria;
  private final Map<Integer, Plausible> known = new HashMap<>();

  /** The rows of a wave's design that the waves up to this one keep. */
  private record Plausible(int after, int[] rows) {}

  public RunReuse(Session session, TrainedWaves criteria) {
    this.session = session;
    this.criteria = criteria;
  }

  /** Returns a wave with the earlier runs that it can use. */
  public StudyInputs.OfWave into(StudyInputs.OfWave wave) {
    WaveRuns own = new WaveRuns(wave.design(), wave.ensemble(), wave.tabled());
    boolean every = wave.wave().plan().reuse() == Wave.Reuse.ALL;
    int room = every ? Integer.MAX_VALUE : wave.design().size();
    int last = wave.wave().number() - 1;
    int[] held = held(wave, every);
    List<WaveRuns.Carried> runs = new ArrayList<>();
    for (int from = last; from >= 1 && runs.size() < room; from--) {
      StudyInputs.OfWave earlier = criteria.wave(from).inputs();
      if (!isSameModel(earlier, wave)) {
        continue;
      }
      int[] rows =
          Arrays.stream(every ? usableRows(earlier) : plausible(earlier, last))
              .filter(row -> agrees(earlier.design().values()[row], wave, held))
              .toArray();
      if (rows.length > 0) {
        WaveRuns theirs = new WaveRuns(earlier.design(), earlier.ensemble(), tabled(earlier, wave));
        own.with(every ? runs : List.of()).usable(from, theirs, rows).stream()
            .limit(room - runs.size())
            .forEach(runs::add);
      }
    }
    if (runs.isEmpty()) {
      return wave;
    }
    WaveRuns all = own.with(runs);
    return wave.with(
        all.design(),
        all.ensemble(),
        all.tabled(),
        runs.stream().map(WaveRuns.Carried::id).toList());
  }

  /**
   * Returns the places of the parameters that a wave's emulators leave out: those that it does not
   * vary, and, unless it takes every run, those that are fixed and alike in all its members.
   */
  private int[] held(StudyInputs.OfWave wave, boolean every) {
    List<Parameter> all = session.study().space().parameters();
    return IntStream.range(0, all.size())
        .filter(p -> all.get(p).emulated() && wave.design().isConstant(p))
        .filter(p -> !wave.wave().varies(all.get(p).name()) || !(every || all.get(p).tuned()))
        .toArray();
  }

  private boolean agrees(double[] run, StudyInputs.OfWave wave, int[] places) {
    List<Parameter> all = session.study().space().parameters();
    return Arrays.stream(places)
        .allMatch(p -> all.get(p).agree(run[p], wave.design().values()[0][p]));
  }

  static boolean isSameModel(StudyInputs.OfWave earlier, StudyInputs.OfWave wave) {
    List<SimulatorSpec> had = earlier.wave().plan().simulators();
    List<SimulatorSpec> needed = wave.wave().plan().simulators();
    return (needed.isEmpty() ? had.isEmpty() : had.containsAll(needed))
        && (wave.ensemble() == null || earlier.ensemble() != null);
  }

  /** Returns the rows of a wave's usable members, without those that it carried. */
  private int[] usableRows(StudyInputs.OfWave earlier) {
    List<String> usable =
        new ArrayList<>(
            criteria.wave(earlier.wave().number()).reduced().facts().roster().members());
    usable.removeAll(earlier.carried());
    return earlier.design().rowsOf(usable);
  }

  private int[] plausible(StudyInputs.OfWave earlier, int after) {
    int number = earlier.wave().number();
    Plausible before = known.get(number);
    if (before == null) {
      before = new Plausible(0, usableRows(earlier));
    }
    int[] open = before.rows();
    double[][] values =
        Arrays.stream(open)
            .mapToObj(row -> earlier.design().values()[row])
            .toArray(double[][]::new);
    int[] rows =
        Arrays.stream(criteria.kept(before.after() + 1, after, values)).map(i -> open[i]).toArray();
    known.put(number, new Plausible(after, rows));
    return rows;
  }

  /** The earlier wave's table may hold metrics that it did not use. */
  private List<Output> tabled(StudyInputs.OfWave earlier, StudyInputs.OfWave wave) {
    List<String> metrics =
        wave.tabled().stream().map(output -> output.id().metric()).distinct().toList();
    List<Output> outputs = new ArrayList<>(earlier.tabled());
    if (earlier.table() != null && !metrics.stream().allMatch(earlier::has)) {
      new Results(
              session.tables(message -> {}),
              earlier.table(),
              earlier.design(),
              session.study().space(),
              metrics)
          .outputs()
          .forEach(outputs::add);
    }
    return outputs;
  }
}
