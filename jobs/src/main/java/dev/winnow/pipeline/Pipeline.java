package dev.winnow.pipeline;

import dev.winnow.base.InputException;
import dev.winnow.base.Text;
import dev.winnow.stage.core.Provenance;
import dev.winnow.stage.core.RunRevisions;
import dev.winnow.stage.core.Session;
import dev.winnow.stage.core.StageRunner;
import dev.winnow.stage.core.Step;
import dev.winnow.stage.inputs.StudyInputs;
import dev.winnow.stage.match.TrainedWaves;
import dev.winnow.stage.simulate.DesignProposer;
import dev.winnow.stage.simulate.NextDesign;
import dev.winnow.stage.simulate.RunFolder;
import dev.winnow.stage.simulate.Simulations;
import dev.winnow.stage.sites.ArrayStage;
import dev.winnow.stage.sites.SiteRuns;
import dev.winnow.stage.tables.NroyRegion;
import dev.winnow.stage.tables.UsableMembers;
import dev.winnow.study.Wave;
import dev.winnow.table.Design;
import dev.winnow.workspace.Manifest;
import dev.winnow.workspace.Summary;
import dev.winnow.workspace.Summary.Stop;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Runs the stages and the members that are out of date, and publishes the result. */
public final class Pipeline implements WaveLoop.Members {
  private final Session session;
  private final StudyInputs inputs;
  private final Provenance provenance;
  private final StageRunner runner;
  private final SummaryBuilder summaryBuilder;
  private final WaveProcessor processor;
  private final Step last;

  /**
   * What {@code simulate} did in its wave.
   *
   * @param folder where the members are
   * @param ran how many runs it made
   */
  public record Simulated(
      int wave, String folder, int members, int ran, List<Summary.Dropped> failed) {}

  private Pipeline(Session session, StudyInputs inputs, Step last) {
    this.session = session;
    this.inputs = inputs;
    provenance = new Provenance(session);
    runner = new StageRunner(session);
    summaryBuilder = new SummaryBuilder(session.study(), runner);
    processor = new WaveProcessor(session, inputs, runner, summaryBuilder);
    this.last = last;
  }

  /** Reads and checks the waves' inputs, and prepares to take them as far as this stage. */
  private static Pipeline open(Session session, List<Wave> waves, Step last) {
    boolean loops = waves.stream().anyMatch(WaveLoop::followsMatch);
    return new Pipeline(
        session, WaveLoop.readInputs(session, waves, loops ? Step.MATCH : last), last);
  }

  /**
   * Brings the waves up to date, the last of them as far as this stage. Bad input leaves the
   * published result as it was before the last runs of the model; after any other failure, the
   * stages that finished stay for the next command to reuse. No run of the model is ever discarded.
   *
   * @param waves how many, if not those that the study and the workspace have
   */
  public static Summary run(Session session, Step last, @Nullable Integer waves) {
    return prepare(session, last, waves).summary();
  }

  /** The waves, up to date and published, with the NROY space after each that is matched. */
  public record Ready(Summary summary, TrainedWaves criteria, List<NroyRegion> regions) {}

  /**
   * Does as {@link #prepare} with the waves that there are, and refuses to run the model for one.
   */
  public static Ready prepareStored(Session session, Step last) {
    Integer count =
        session
            .workspace()
            .published()
            .map(summary -> summary.waves().size())
            .filter(size -> size > 0)
            .orElse(null);
    boolean simulates = session.study().waves().stream().anyMatch(Wave::isSimulated);
    Integer asked = simulates ? count : null;
    for (Wave listed : WaveSchedule.waves(session, asked)) {
      Wave wave = StudyInputs.settle(session, listed);
      RunFolder folder = new RunFolder(session, wave);
      if (wave.isSimulated()
          && (!folder.hasDesign()
              || !(wave.isOfArray()
                  || new Simulations(session, wave, folder.design(), folder.location())
                      .isDone(false)))) {
        throw session
            .study()
            .error(
                wave.key(),
                "wave "
                    + wave.number()
                    + " has members that are yet to be run, and this runs no model.",
                "Run winnow run " + session.study().file() + " first.");
      }
    }
    return prepare(session, last, asked);
  }

  public static Ready prepare(Session session, Step last, @Nullable Integer waves) {
    session.workspace().lock(session.console());
    if (last == Step.REPORT) {
      session.workspace().derivedFiles().checkReport();
    }
    Pipeline pipeline = open(session, WaveSchedule.waves(session, waves), last);
    Stop stop = pipeline.runLoop().orElse(null);
    Summary result =
        pipeline.summaryBuilder.summary(session.workspace().published(), pipeline.provenance, stop);
    Summary summary =
        new HistoryRecorder(session, pipeline.processor.criteria()).enter(result, last);
    session.workspace().publish(summary);
    List<NroyRegion> regions = pipeline.processor.regions();
    if (regions.size() == summary.waves().size()) {
      NextDesign.write(session, regions.get(regions.size() - 1));
    }
    return new Ready(summary, pipeline.processor.criteria(), regions);
  }

  /**
   * Runs a wave's members, and again those that failed.
   *
   * @param wave its number, if not the latest whose members are settled
   */
  public static Simulated simulate(Session session, @Nullable Integer wave) {
    session.workspace().lock(session.console());
    List<Wave> waves = WaveSchedule.waves(session, wave);
    List<Wave> simulated =
        waves.stream()
            .map(one -> StudyInputs.settle(session, one))
            .filter(one -> one.isSimulated() && (wave == null || one.number() == wave))
            .toList();
    if (simulated.isEmpty()) {
      throw session
          .study()
          .error(
              "waves",
              (wave == null ? "no wave has a" : "wave " + wave + " has no") + " simulator to run.",
              "Add one, for example simulator: {command: [./model]}, and a wave with no output or"
                  + " results. To run the model yourself, take the members from winnow design.");
    }
    Wave chosen =
        simulated.stream()
            .filter(one -> new RunFolder(session, one).hasDesign())
            .reduce((one, later) -> later)
            .orElse(simulated.get(0));
    Pipeline pipeline = open(session, waves.subList(0, chosen.number()), Step.SIMULATE);
    Optional<Stop> stop = pipeline.runLoop();
    if (stop.isPresent()) {
      throw new InputException(
          "wave " + chosen.number(),
          "it cannot be drawn, as " + stop.get().message() + ".",
          "See the diagnosis that winnow match prints.");
    }
    RunFolder folder = new RunFolder(session, chosen);
    Design design = folder.design();
    Simulations.Outcome outcome = pipeline.summaryBuilder.wave(chosen.number()).requireSimulated();
    return new Simulated(
        chosen.number(),
        folder.location().toString(),
        design.size(),
        outcome.ran(),
        UsableMembers.of(design, outcome.failures()).dropped());
  }

  private Optional<Stop> runLoop() {
    try {
      return new WaveLoop(session, inputs, processor, this, last == Step.SIMULATE).runTo(last);
    } catch (InputException e) {
      session.workspace().rollBack();
      throw e;
    }
  }

  @Override
  public Optional<Stop> draw(Wave wave) {
    List<NroyRegion> regions = processor.regions();
    RunFolder folder = new RunFolder(session, wave);
    DesignProposer proposer = new DesignProposer(session);
    int members = wave.plan().members();
    double[][] design =
        proposer.draw(wave, regions.isEmpty() ? null : regions.get(regions.size() - 1));
    if (design.length < members) {
      return Optional.of(
          new Stop(
              "too_few",
              Text.format(
                  "the sample of the space has %s, too few for %,d members. Raise match.sample,"
                      + " match.least or match.candidates",
                  Text.count(design.length, "point"), members)));
    }
    folder.warnOfOthers();
    proposer.write(folder, design);
    return Optional.empty();
  }

  @Override
  public void simulate(Wave wave) {
    if (wave.isOfArray()) {
      runArray(wave);
    } else {
      runMembers(wave);
    }
  }

  private void runArray(Wave wave) {
    ArrayStage stage =
        new ArrayStage(
            session,
            SiteRuns.prepare(session, session.study()),
            wave,
            new RunFolder(session, wave).design());
    Manifest<ArrayStage.Facts> done = runner.run(wave.number(), stage);
    if (RunRevisions.isEarlier(session.folder(done))) {
      session.console().warn(RunRevisions.warning(session.folder(done).location()));
    }
    SummaryBuilder.Entry entry = summaryBuilder.open();
    int ran = runner.reused(done) ? 0 : stage.design().size();
    entry.simulated(
        done.folder(),
        new Simulations.Outcome(null, null, done.facts().failures(), ran, done.seconds()));
    processor.add(entry, stage.inputs(done));
  }

  private void runMembers(Wave wave) {
    RunFolder folder = new RunFolder(session, wave);
    Design design = folder.design();
    boolean isLast = wave.number() == inputs.planned().size();
    boolean retry = last == Step.SIMULATE && isLast;
    Simulations simulations = new Simulations(session, wave, design, folder.location());
    if (!simulations.isDone(retry)) {
      wave.plan().simulators().forEach(simulator -> Simulations.check(session, simulator));
      publishSoFar();
    }
    Simulations.Outcome outcome = simulations.run(retry);
    session
        .console()
        .line(
            Text.format(
                "wave %d simulate: %s",
                wave.number(),
                outcome.ran() == 0 ? "up to date" : Text.count(outcome.ran(), "run") + " made"));
    UsableMembers.warnOfCrashes(wave, outcome.failures().size(), session.console());
    UsableMembers.of(design, outcome.failures());
    SummaryBuilder.Entry entry = summaryBuilder.open();
    entry.simulated(folder.name(), outcome);
    if (last != Step.SIMULATE
        || inputs.planned().stream().skip(wave.number()).anyMatch(WaveLoop::followsMatch)) {
      processor.add(entry, inputs.simulated(wave, design, outcome));
    }
  }

  /** The model may run for days, and the waves so far can be looked at meanwhile. */
  private void publishSoFar() {
    List<NroyRegion> regions = processor.regions();
    if (!regions.isEmpty() && regions.size() == summaryBuilder.size()) {
      processor.finish(Step.MATCH);
      Optional<Summary> published = session.workspace().published();
      if (published.filter(summaryBuilder::isPartOf).isEmpty()) {
        session.workspace().publish(summaryBuilder.summary(published, provenance, null));
      }
    }
  }
}
