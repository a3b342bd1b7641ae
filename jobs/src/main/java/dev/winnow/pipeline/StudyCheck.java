package dev.winnow.pipeline;

import dev.winnow.base.Text;
import dev.winnow.metric.Output;
import dev.winnow.metric.OutputId;
import dev.winnow.space.Space;
import dev.winnow.stage.core.Session;
import dev.winnow.stage.core.Step;
import dev.winnow.stage.inputs.StudyInputs;
import dev.winnow.stage.simulate.RunFolder;
import dev.winnow.stage.simulate.Simulations;
import dev.winnow.study.Metric;
import dev.winnow.study.ObservationSet;
import dev.winnow.study.Recipe;
import dev.winnow.study.SimulatorSpec;
import dev.winnow.study.Study;
import dev.winnow.study.Wave;
import dev.winnow.table.Design;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Collectors;

/**
 * Looks over a study's inputs without Spark and without writing anything. It judges them with the
 * same code as a run, so that the two agree.
 */
public final class StudyCheck {
  private final Session session;
  private final Consumer<String> lines;

  /** The waves whose members' output is looked at, each with the way to its inputs. */
  private final Map<WaveCheck, Function<StudyInputs, StudyInputs.OfWave>> checks =
      new LinkedHashMap<>();

  /** Will give each line of its report to the consumer as soon as it is known. */
  public StudyCheck(Session session, Consumer<String> lines) {
    this.session = session;
    this.lines = lines;
  }

  /** Reports on every wave, and ends with the error that a run would meet, if there is one. */
  public void run() {
    Study study = session.study();
    lines.accept("Study " + study.name() + ": " + parameters(study.space()));
    List<Wave> waves = WaveSchedule.waves(session, null);
    StudyInputs inputs = WaveLoop.readInputs(session, waves, Step.COLLOCATE);
    for (Wave wave : inputs.planned()) {
      if (!wave.isSimulated()) {
        add(inputs, all -> all.supplied(wave));
      } else if (isRepeat(wave, inputs.planned()) || !addFinished(inputs, wave)) {
        simulated(wave);
      }
    }
    if (study.metrics().isEmpty() && study.targets() == null) {
      lines.accept("\nThe study is ready to collocate. To go further, give it metrics or targets.");
      return;
    }
    boolean targeted = checkOutputs(StudyInputs.read(session, waves, Step.MATCH));
    session.workspace().derivedFiles().checkReport();
    lines.accept(
        !targeted
                || (study.targets() == null
                    && study.metrics().values().stream().allMatch(this::lacksTarget))
            ? "\nThe study is ready to train and predict. To run it, give it targets."
            : "\nThe study is ready to run.");
  }

  private void add(StudyInputs inputs, Function<StudyInputs, StudyInputs.OfWave> wave) {
    checks.put(new WaveCheck(session, wave.apply(inputs), lines), wave);
  }

  /** A loop's later waves have the same model and metrics as its first, and so the same faults. */
  private static boolean isRepeat(Wave wave, List<Wave> waves) {
    return wave.isDrawn() && waves.stream().limit(wave.number() - 1L).anyMatch(wave::isLike);
  }

  /** Looks at a simulated wave's output, and returns whether it has any yet. */
  private boolean addFinished(StudyInputs inputs, Wave wave) {
    RunFolder folder = new RunFolder(session, wave);
    if (wave.isOfArray() || !folder.hasDesign()) {
      return false;
    }
    Design design = folder.design();
    Simulations runs = new Simulations(session, wave, design, folder.location());
    Optional<Simulations.Outcome> outcome = runs.pending() == 0 ? runs.stored() : Optional.empty();
    outcome.ifPresent(done -> add(inputs, all -> all.simulated(wave, design, done)));
    return outcome.isPresent();
  }

  /** Checks the outputs against the targets, and returns false if a wave is sure to have none. */
  private boolean checkOutputs(StudyInputs inputs) {
    List<OutputId> ids = new ArrayList<>();
    boolean allKnown = checks.size() == inputs.planned().size();
    boolean targeted = true;
    boolean observed = false;
    for (Map.Entry<WaveCheck, Function<StudyInputs, StudyInputs.OfWave>> check :
        checks.entrySet()) {
      StudyInputs.OfWave wave = check.getValue().apply(inputs);
      Optional<WaveCheck.Outputs> found = check.getKey().finish(wave, inputs.targets());
      allKnown &= found.isPresent();
      found.ifPresent(own -> own.outputs().stream().map(Output::id).forEach(ids::add));
      // A table's outputs may take their targets from an earlier wave's observations.
      if (found.isPresent() && (!observed || wave.tabled().isEmpty())) {
        found.get().targets().forEach(inputs.targets()::requireError);
        targeted &= !found.get().targets().isEmpty();
      }
      observed |= !wave.recipes().isEmpty();
    }
    if (allKnown) {
      inputs
          .targets()
          .checkUsed(ids, ids.stream().map(OutputId::metric).collect(Collectors.toSet()));
    }
    return targeted;
  }

  private boolean lacksTarget(Metric metric) {
    Recipe recipe = metric.recipe();
    if (recipe == null || metric.target() != null) {
      return false;
    }
    ObservationSet set = session.study().set(recipe.set());
    return set.modelOnly() && set.reference() == null;
  }

  private void simulated(Wave wave) {
    RunFolder folder = new RunFolder(session, wave);
    lines.accept("\nWave " + wave.number());
    lines.accept(
        line(
            "Members",
            (folder.hasDesign()
                    ? Text.format("%,d in %s", folder.design().size(), folder.designFile())
                    : Text.format("%,d to be drawn", wave.plan().members()))
                + ", for "
                + Text.list(wave.plan().simulators().stream().map(SimulatorSpec::key).toList())));
  }

  static String line(String label, String text) {
    return Text.format("  %-9s %s", label, text);
  }

  private static String parameters(Space space) {
    int all = space.parameters().size();
    return Text.count(all, "parameter")
        + (space.dimensions() < all ? Text.format(", of which %,d tuned", space.dimensions()) : "");
  }
}
