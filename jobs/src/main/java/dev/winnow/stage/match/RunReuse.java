package dev.winnow.stage.match;

import dev.winnow.collocate.Ensemble;
import dev.winnow.collocate.Member;
import dev.winnow.metric.Output;
import dev.winnow.metric.OutputId;
import dev.winnow.metric.Results;
import dev.winnow.stage.core.Session;
import dev.winnow.stage.inputs.StudyInputs;
import dev.winnow.study.SimulatorSpec;
import dev.winnow.table.Design;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Adds to a wave the earlier runs of the same model that no wave has ruled out.
 *
 * <p>They are collocated and reduced again with the wave's own members, as its metrics, records or
 * EOFs may differ from their wave's. The latest come first, and they at most double the wave, so
 * that training takes no longer as the waves go by.
 */
public final class RunReuse {
  private final Session session;
  private final TrainedWaves criteria;
  private final Map<Integer, Plausible> known = new HashMap<>();

  /** The rows of a wave's design that the waves up to this one keep. */
  private record Plausible(int after, int[] rows) {}

  private record Run(String id, double[] parameters, @Nullable Member files, double[] values) {}

  public RunReuse(Session session, TrainedWaves criteria) {
    this.session = session;
    this.criteria = criteria;
  }

  public StudyInputs.OfWave into(StudyInputs.OfWave wave) {
    int room = wave.design().size();
    List<Run> runs = new ArrayList<>();
    for (int from = wave.wave().number() - 1; from >= 1 && runs.size() < room; from--) {
      StudyInputs.OfWave earlier = criteria.wave(from).inputs();
      if (isSameModel(earlier, wave)) {
        runs(earlier, wave).stream().limit(room - runs.size()).forEach(runs::add);
      }
    }
    return runs.isEmpty() ? wave : joined(wave, runs);
  }

  private static boolean isSameModel(StudyInputs.OfWave earlier, StudyInputs.OfWave wave) {
    List<SimulatorSpec> had = earlier.wave().plan().simulators();
    List<SimulatorSpec> needed = wave.wave().plan().simulators();
    return (needed.isEmpty() ? had.isEmpty() : had.containsAll(needed))
        && (wave.ensemble() == null || earlier.ensemble() != null);
  }

  /** Returns the plausible runs of an earlier wave that have all that this wave needs. */
  private List<Run> runs(StudyInputs.OfWave earlier, StudyInputs.OfWave wave) {
    int[] rows = plausible(earlier, wave.wave().number() - 1);
    if (rows.length == 0) {
      return List.of();
    }
    Map<OutputId, double[]> values = values(earlier, wave);
    if (!wave.tabled().stream().map(Output::id).allMatch(values::containsKey)) {
      return List.of();
    }
    Map<String, Member> files = new HashMap<>();
    Ensemble ensemble = earlier.ensemble();
    if (ensemble != null) {
      ensemble.members().forEach(member -> files.put(member.id(), member));
    }
    List<Run> runs = new ArrayList<>();
    for (int row : rows) {
      String own = earlier.design().ids().get(row);
      Run run =
          new Run(
              "w" + earlier.wave().number() + "-" + own,
              earlier.design().values()[row],
              files.get(own),
              wave.tabled().stream()
                  .mapToDouble(output -> Objects.requireNonNull(values.get(output.id()))[row])
                  .toArray());
      if (Arrays.stream(run.values()).allMatch(Double::isFinite) && isNew(run, wave.design())) {
        runs.add(run);
      }
    }
    return runs;
  }

  /** A user's design may already repeat the run. */
  private static boolean isNew(Run run, Design design) {
    return !design.ids().contains(run.id())
        && Arrays.stream(design.values()).noneMatch(row -> Arrays.equals(row, run.parameters()));
  }

  private int[] plausible(StudyInputs.OfWave earlier, int after) {
    int number = earlier.wave().number();
    Plausible before = known.get(number);
    if (before == null) {
      List<String> usable =
          new ArrayList<>(criteria.wave(number).reduced().facts().roster().members());
      usable.removeAll(earlier.carried());
      before = new Plausible(0, earlier.design().rowsOf(usable));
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
  private Map<OutputId, double[]> values(StudyInputs.OfWave earlier, StudyInputs.OfWave wave) {
    List<String> metrics =
        wave.tabled().stream().map(output -> output.id().metric()).distinct().toList();
    Map<OutputId, double[]> values = new HashMap<>();
    earlier.tabled().forEach(output -> values.put(output.id(), output.values()));
    if (earlier.table() != null && !metrics.stream().allMatch(earlier::has)) {
      new Results(
              session.tables(message -> {}),
              earlier.table(),
              earlier.design(),
              session.study().space(),
              metrics)
          .outputs()
          .forEach(output -> values.put(output.id(), output.values()));
    }
    return values;
  }

  private static StudyInputs.OfWave joined(StudyInputs.OfWave wave, List<Run> runs) {
    List<String> ids = runs.stream().map(Run::id).toList();
    Design own = wave.design();
    Design design =
        new Design(
            own.file(),
            Stream.concat(own.ids().stream(), ids.stream()).toList(),
            own.idsGiven(),
            Stream.concat(Arrays.stream(own.values()), runs.stream().map(Run::parameters))
                .toArray(double[][]::new));
    Ensemble ensemble = wave.ensemble();
    if (ensemble != null) {
      List<Member> members = new ArrayList<>(ensemble.members());
      for (Run run : runs) {
        Member old = Objects.requireNonNull(run.files());
        members.add(new Member(run.id(), old.files(), old.dimension(), old.positions()));
      }
      ensemble = new Ensemble(members, ensemble.missing());
    }
    List<Output> tabled = new ArrayList<>();
    for (Output output : wave.tabled()) {
      int column = tabled.size();
      DoubleStream carried = runs.stream().mapToDouble(run -> run.values()[column]);
      tabled.add(
          new Output(
              output.id(),
              DoubleStream.concat(Arrays.stream(output.values()), carried).toArray(),
              output.observed()));
    }
    return wave.with(design, ensemble, tabled, ids);
  }
}
