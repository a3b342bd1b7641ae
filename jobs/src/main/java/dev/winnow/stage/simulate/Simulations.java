package dev.winnow.stage.simulate;

import dev.winnow.base.Location;
import dev.winnow.base.Text;
import dev.winnow.collocate.Ensemble;
import dev.winnow.collocate.Member;
import dev.winnow.column.SiteSimulator;
import dev.winnow.simulator.JavaModel;
import dev.winnow.simulator.Launcher;
import dev.winnow.simulator.RunFailure;
import dev.winnow.simulator.Trial;
import dev.winnow.simulator.Value;
import dev.winnow.site.Place;
import dev.winnow.stage.core.Session;
import dev.winnow.study.SimulatorSpec;
import dev.winnow.study.SiteArray;
import dev.winnow.study.Study;
import dev.winnow.study.Wave;
import dev.winnow.table.Design;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Runs a wave's simulators on those of its members that have not been run. */
public final class Simulations {
  /**
   * What the members gave.
   *
   * @param ensemble the files of all the simulators, if any has {@code output}; a failed member is
   *     among the missing
   * @param results a long table of all the members' results, if any simulator gives some
   * @param failures the reason for each member that failed in any simulator, in the design's order
   * @param ran how many runs this call made
   * @param seconds the time that the model took for all the members, whenever they were run
   */
  public record Outcome(
      @Nullable Ensemble ensemble,
      @Nullable Location results,
      Map<String, String> failures,
      int ran,
      double seconds) {}

  private final Session session;
  private final Wave wave;
  private final Location folder;
  private final List<Trial> trials = new ArrayList<>();
  private final List<SimulatorWave> simulators = new ArrayList<>();

  /** Will keep the members in this folder, which is the wave's and the design's own. */
  public Simulations(Session session, Wave wave, Design design, Location folder) {
    this.session = session;
    this.wave = wave;
    this.folder = folder;
    Study study = session.study();
    for (int m = 0; m < design.size(); m++) {
      trials.add(
          Trial.of(
              study.seed(), wave.number(), design.ids().get(m), study.space(), design.values()[m]));
    }
    for (SimulatorSpec spec : wave.plan().simulators()) {
      simulators.add(new SimulatorWave(session, MemberRunner.of(session, spec, folder), trials));
    }
  }

  /** Refuses a simulator that cannot run, without running it or writing anything. */
  public static void check(Session session, SimulatorSpec simulator) {
    if (simulator.isArray()) {
      SiteArray array = Objects.requireNonNull(session.study().sites());
      new JavaModel(session.study(), array.simulator(), SiteSimulator.class).code();
      Place.read(session.tables(session.console()), array.locations());
    } else {
      Launcher.of(session.storage(), session.study(), simulator, session.console());
    }
  }

  /** Returns whether {@link #run} would run nothing. */
  public boolean isDone(boolean retry) {
    boolean again = retry || mostFailed();
    return simulators.stream().allMatch(simulator -> simulator.pending(again).isEmpty());
  }

  /** Such a wave cannot be used, so there is nothing to lose by trying again. */
  private boolean mostFailed() {
    long failed =
        trials.stream()
            .filter(trial -> simulators.stream().anyMatch(one -> one.hasFailed(trial)))
            .count();
    return 2 * failed > trials.size();
  }

  /** Runs the members that have not been, and with {@code retry} those that failed too. */
  public Outcome run(boolean retry) {
    boolean again = retry || mostFailed();
    int ran = 0;
    for (SimulatorWave simulator : simulators) {
      simulator.warnOfChangedCode();
      List<Trial> pending = simulator.pending(again);
      String name = simulators.size() == 1 ? "" : " " + simulator.runner().spec().name();
      simulator.run(
          pending,
          (wave.number() == 0 ? "reference" : "wave " + wave.number()) + " simulate" + name);
      ran += pending.size();
    }
    JoinedResults results = new JoinedResults(session);
    Outcome outcome = gather(ran, results);
    Optional.ofNullable(outcome.results()).ifPresent(results::write);
    return outcome;
  }

  /** Returns how many runs {@link #run} would make with no retry. */
  public int pending() {
    return simulators.stream().mapToInt(simulator -> simulator.pending(mostFailed()).size()).sum();
  }

  /** Returns what the members gave, once none is pending, unless their table must be rewritten. */
  public Optional<Outcome> stored() {
    JoinedResults results = new JoinedResults(session);
    Outcome outcome = gather(0, results);
    Location table = outcome.results();
    return table == null || results.isIn(table) ? Optional.of(outcome) : Optional.empty();
  }

  private Outcome gather(int ran, JoinedResults results) {
    List<Member> members = new ArrayList<>();
    Map<String, String> failures = new LinkedHashMap<>();
    double seconds = 0;
    for (Trial trial : trials) {
      seconds += simulators.stream().mapToDouble(one -> one.marker(trial).seconds()).sum();
      try {
        members.add(gather(trial, results));
      } catch (RunFailure e) {
        failures.put(trial.member(), e.reason());
      }
    }
    List<SimulatorSpec> specs = wave.plan().simulators();
    boolean hasFiles = specs.stream().anyMatch(spec -> spec.hasOutput());
    boolean hasTable = !results.isEmpty() || specs.stream().anyMatch(spec -> spec.table() != null);
    return new Outcome(
        hasFiles ? new Ensemble(members, failures) : null,
        hasTable ? folder.child("results.csv") : null,
        failures,
        ran,
        seconds);
  }

  /** Adds a member's results and returns its files, if it did well in every simulator. */
  private Member gather(Trial trial, JoinedResults results) throws RunFailure {
    List<Member> files = new ArrayList<>();
    Map<SimulatorSpec, List<Value>> values = new LinkedHashMap<>();
    for (SimulatorWave simulator : simulators) {
      MemberRunner runner = simulator.runner();
      MemberMarker marker = simulator.marker(trial);
      String which = simulators.size() == 1 ? "" : "in " + runner.spec().name() + ", ";
      if (!marker.finished()) {
        throw new RunFailure(which + runner.reason(trial, marker));
      }
      try {
        files.add(runner.output(trial, runner.home(trial)));
        values.put(runner.spec(), runner.results(trial, marker, session.console()));
      } catch (RunFailure e) {
        throw new RunFailure(
            Text.format(
                "%s%s, or its files have changed; remove %s to run it again",
                which, e.reason(), runner.home(trial)));
      }
    }
    values.forEach((spec, given) -> results.add(trial.member(), spec, given));
    return Member.joined(trial.member(), files);
  }
}
