package dev.winnow.stage.simulate;

import dev.winnow.base.InputException;
import dev.winnow.base.Text;
import dev.winnow.engine.Engine;
import dev.winnow.simulator.Trial;
import dev.winnow.stage.core.Session;
import dev.winnow.study.SimulatorSpec;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaSparkContext;

/** One simulator's members in one wave: which have been run, and the running of the others. */
final class SimulatorWave {
  /** If this many fail before any has finished, the fault is the model's and not the members'. */
  private static final int FIRST_FEW = 6;

  private static final double SECONDS_PER_TASK = 1;
  private static final int MAX_TASKS = 2000;

  /** The seconds that a simulator's members last took. It decides only how tasks are cut. */
  private static final Map<SimulatorSpec, Double> PACE = new ConcurrentHashMap<>();

  private final Session session;
  private final MemberRunner runner;
  private final List<Trial> trials;
  private final Map<String, MemberMarker> markers = new ConcurrentHashMap<>();

  SimulatorWave(Session session, MemberRunner runner, List<Trial> trials) {
    this.session = session;
    this.runner = runner;
    this.trials = trials;
    if (session.storage().find(runner.folder()).isPresent()) {
      for (Trial trial : trials) {
        runner.marker(trial).ifPresent(marker -> markers.put(trial.member(), marker));
      }
    }
    notePace();
  }

  private void notePace() {
    markers.values().stream()
        .mapToDouble(MemberMarker::seconds)
        .average()
        .ifPresent(seconds -> PACE.put(runner.spec(), seconds));
  }

  MemberRunner runner() {
    return runner;
  }

  /** Returns the marker of a member that has been run. */
  MemberMarker marker(Trial trial) {
    return Objects.requireNonNull(markers.get(trial.member()));
  }

  boolean hasFailed(Trial trial) {
    return markers.containsKey(trial.member()) && !marker(trial).finished();
  }

  private boolean noneFinished() {
    return markers.values().stream().noneMatch(MemberMarker::finished);
  }

  /** Returns the members to run. Those never tried come first, so that bad luck is not repeated. */
  List<Trial> pending(boolean retry) {
    boolean again = retry || noneFinished();
    return Stream.concat(
            trials.stream().filter(trial -> !markers.containsKey(trial.member())),
            trials.stream()
                .filter(this::hasFailed)
                .filter(trial -> again || runner.mayDiffer(marker(trial))))
        .toList();
  }

  /** Runs members, and stops them all if the first few fail. */
  void run(List<Trial> pending, String label) {
    if (pending.isEmpty()) {
      return;
    }
    Simulations.check(session, runner.spec());
    List<Trial> first =
        pending.subList(0, noneFinished() ? Math.min(FIRST_FEW, pending.size()) : 0);
    List<List<Trial>> tasks = new ArrayList<>();
    first.forEach(trial -> tasks.add(List.of(trial)));
    List<Trial> rest = pending.subList(first.size(), pending.size());
    tasks.addAll(Engine.divide(rest, taskCount(rest.size())));
    pending.forEach(trial -> markers.remove(trial.member()));

    JavaSparkContext spark = session.engine().spark();
    String tag = "simulate-" + UUID.randomUUID();
    spark.addJobTag(tag);
    try {
      session
          .engine()
          .forEach(
              new Engine.Meter<List<Trial>>(label, "member", List::size),
              tasks,
              runner::runAll,
              (task, results) -> {
                for (int m = 0; m < results.size(); m++) {
                  markers.put(tasks.get(task).get(m).member(), results.get(m));
                }
                if (!first.isEmpty() && first.stream().allMatch(this::hasFailed)) {
                  throw broken(first);
                }
              });
    } catch (InputException e) {
      spark.cancelJobsWithTag(tag);
      MemberFolder.awaitRelease(runner.folder());
      throw e;
    } finally {
      spark.removeJobTag(tag);
    }
    notePace();
  }

  /** Slow members have a task each, so that no core waits; quick ones share a task's cost. */
  private long taskCount(int members) {
    double seconds = members * PACE.getOrDefault(runner.spec(), SECONDS_PER_TASK);
    long least = 2L * session.engine().cores();
    return Math.max(least, Math.min(MAX_TASKS, (long) Math.ceil(seconds / SECONDS_PER_TASK)));
  }

  private InputException broken(List<Trial> first) {
    Trial trial = first.get(0);
    return session
        .study()
        .error(
            runner.spec().key(),
            Text.format(
                "%s failed for %s. Member %s: %s.",
                runner.spec().key(),
                first.size() == 1
                    ? "the one member tried"
                    : "all of the first " + first.size() + " members tried",
                trial.member(),
                runner.reason(trial, marker(trial))),
            Text.format(
                "Mend the model or its settings, and run again. You can try it by hand in %s.",
                runner.home(trial)));
  }

  void warnOfChangedCode() {
    if (markers.values().stream()
        .anyMatch(marker -> marker.finished() && runner.hasOtherCode(marker))) {
      session
          .console()
          .warn(
              Text.format(
                  "the files of %s have changed since some of its members ran, and those members"
                      + " are kept. Set or raise %1$s.version to run them again.",
                  runner.spec().key()));
    }
  }
}
