package dev.winnow.pipeline;

import dev.winnow.base.Text;
import dev.winnow.stage.core.Session;
import dev.winnow.stage.core.StageInspector;
import dev.winnow.stage.core.Step;
import dev.winnow.stage.inputs.StudyInputs;
import dev.winnow.stage.simulate.RunFolder;
import dev.winnow.stage.simulate.Simulations;
import dev.winnow.stage.sites.ArrayStage;
import dev.winnow.stage.sites.SiteRuns;
import dev.winnow.study.Wave;
import dev.winnow.table.Design;
import dev.winnow.workspace.Summary.Stop;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Says which stages a run would redo, and why. It writes nothing and does not start Spark. */
public final class DryRun implements WaveLoop.Members {
  private final Session session;
  private final StudyInputs inputs;
  private final StageInspector inspector;
  private final WaveProcessor processor;

  private DryRun(Session session, StudyInputs inputs) {
    this.session = session;
    this.inputs = inputs;
    inspector = new StageInspector(session.workspace());
    processor =
        new WaveProcessor(
            session, inputs, inspector, new SummaryBuilder(session.study(), inspector));
  }

  /** Returns the stages of so many waves, or of those that the study and the workspace have. */
  public static List<StageInspector.Item> of(Session session, @Nullable Integer waves) {
    StudyInputs inputs =
        WaveLoop.readInputs(session, WaveSchedule.waves(session, waves), Step.REPORT);
    DryRun run = new DryRun(session, inputs);
    new WaveLoop(session, inputs, run.processor, run, false).runTo(Step.REPORT);
    return run.inspector.items();
  }

  @Override
  public Optional<Stop> draw(Wave wave) {
    return Optional.empty();
  }

  @Override
  public void simulate(Wave wave) {
    SummaryBuilder.Entry entry = processor.open();
    boolean hasFiles = wave.plan().simulators().stream().anyMatch(one -> one.hasOutput());
    stored(wave)
        .ifPresentOrElse(
            own -> processor.add(entry, own),
            () -> processor.addPending(entry, hasFiles, "simulate"));
  }

  /** Returns a wave's inputs if its members have all run. */
  private Optional<StudyInputs.OfWave> stored(Wave wave) {
    String label = "wave " + wave.number() + " simulate";
    RunFolder folder = new RunFolder(session, wave);
    if (!folder.hasDesign()) {
      inspector.note(
          label,
          Text.count(wave.plan().members(), "member")
              + " to draw and run, unless the loop stops first");
      return Optional.empty();
    }
    Design design = folder.design();
    if (wave.isOfArray()) {
      if (!SiteRuns.hasReference(session)) {
        inspector.note(label, "the site array's 3-D ensemble is to be run");
        return Optional.empty();
      }
      ArrayStage stage =
          new ArrayStage(session, SiteRuns.prepare(session, session.study()), wave, design);
      return inspector.attempt(wave.number(), stage).map(stage::inputs);
    }
    Simulations simulations = new Simulations(session, wave, design, folder.location());
    if (simulations.pending() > 0) {
      inspector.note(label, Text.count(simulations.pending(), "run") + " of the model to make");
      return Optional.empty();
    }
    Optional<Simulations.Outcome> outcome = simulations.stored();
    inspector.note(label, outcome.isPresent() ? null : "the members' results have changed");
    return outcome.map(done -> inputs.simulated(wave, design, done));
  }
}
