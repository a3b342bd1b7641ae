package dev.winnow.stage.match;

import dev.winnow.base.Text;
import dev.winnow.base.Warnings;
import dev.winnow.match.PointEvaluator;
import dev.winnow.match.Rule;
import dev.winnow.metric.OutputId;
import dev.winnow.metric.Target;
import dev.winnow.space.EmulatorInputs;
import dev.winnow.space.Space;
import dev.winnow.stage.core.Session;
import dev.winnow.stage.inputs.StudyInputs;
import dev.winnow.stage.reduce.ReduceStage;
import dev.winnow.stage.tables.EmulatorStore;
import dev.winnow.stage.tables.TargetTable;
import dev.winnow.stage.tables.ValidationTable;
import dev.winnow.stage.train.TrainStage;
import dev.winnow.study.Study;
import dev.winnow.study.Wave;
import dev.winnow.workspace.Fingerprint;
import dev.winnow.workspace.Folder;
import dev.winnow.workspace.Manifest;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * The emulators, targets and rule of each trained wave. A wave is read from the workspace when
 * first needed, and then kept for the waves that follow.
 */
public final class TrainedWaves {
  /** A topic of the fingerprints of stages that follow the screen. */
  static final String REGION = "the space that is left";

  private final Session session;
  private final Study study;
  private final StudyInputs inputs;
  private final List<Trained> waves = new ArrayList<>();
  private final Map<Integer, ScreenPlan.Wave> read = new HashMap<>();
  private final Map<Integer, EmulatorStore> stocks = new HashMap<>();
  private final Map<Integer, List<String>> cautions = new HashMap<>();

  /** A wave whose emulators are ready. */
  public record Trained(
      StudyInputs.OfWave inputs,
      Manifest<ReduceStage.Facts> reduced,
      Manifest<TrainStage.Facts> emulators) {}

  public TrainedWaves(Session session, StudyInputs inputs) {
    this.session = session;
    this.study = session.study();
    this.inputs = inputs;
  }

  public void add(Trained wave) {
    waves.add(wave);
  }

  Space space() {
    return study.space();
  }

  public int size() {
    return waves.size();
  }

  /** Returns the wave with this number. */
  public Trained wave(int number) {
    return waves.get(number - 1);
  }

  /** Adds all that defines the NROY space after a wave, and the settings that sample it. */
  void describe(Fingerprint fingerprint, int last) {
    fingerprint.about("the parameters or constraints").add(study.space());
    fingerprint.about("seed").add(study.seed());
    fingerprint.about("match.candidates").add(study.candidates());
    fingerprint.about("match.sample").add(study.sample());
    for (Trained trained : waves.subList(0, last)) {
      describe(fingerprint, trained.inputs().wave(), trained.reduced(), trained.emulators());
    }
  }

  /** Adds what one wave asks of a candidate. */
  static void describe(
      Fingerprint fingerprint, Wave wave, Manifest<?> reduced, Manifest<?> emulators) {
    String of = " of wave " + wave.number();
    fingerprint.about("the cutoff" + of).add(wave.cutoff());
    fingerprint.about("the tau or tolerance" + of).add(wave.tau(), wave.tolerance());
    fingerprint.about("the outputs or targets" + of).add(reduced.fingerprint());
    fingerprint.about("the emulators" + of).add(emulators.fingerprint());
  }

  /** Returns the plan to screen through the waves up to this one. */
  public ScreenPlan plan(int last) {
    return new ScreenPlan(
        study.space(),
        study.seed(),
        study.sample(),
        IntStream.rangeClosed(1, last).mapToObj(this::tests).toList());
  }

  /** Returns which rows of physical values the waves from the first to the last all keep. */
  public int[] kept(int first, int last, double[][] values) {
    if (values.length == 0) {
      return new int[0];
    }
    return PointEvaluator.kept(
        plan(last).waves().stream().map(ScreenPlan.Wave::criteriaOnInputs).toList(),
        first - 1,
        Arrays.stream(values).map(new EmulatorInputs(study.space())::of).toArray(double[][]::new));
  }

  /** Returns a wave's emulators, whether or not they have targets. */
  EmulatorStore emulatorStore(int number) {
    EmulatorStore known = stocks.get(number);
    if (known != null) {
      return known;
    }
    Trained trained = wave(number);
    Folder emulators = session.folder(trained.emulators());
    long allowance = EmulatorStore.allowance(session);
    long taken = stocks.values().stream().mapToLong(EmulatorStore::bytes).sum();
    EmulatorStore store =
        EmulatorStore.read(emulators, trained.inputs().design().size(), allowance, taken);
    if (!store.fits()) {
      session
          .console()
          .line(
              Text.format(
                  "wave %d: emulators are taken in groups, as they come to %,d MB and match.memory"
                      + " allows %,d",
                  number, (taken + store.bytes()) >> 20, allowance >> 20));
    }
    stocks.put(number, store);
    return store;
  }

  /** Tells what is doubtful in a wave's tests. */
  void warn(int number, Warnings warnings) {
    tests(number);
    cautions.getOrDefault(number, List.of()).forEach(warnings::warn);
  }

  private ScreenPlan.Wave tests(int number) {
    ScreenPlan.Wave known = read.get(number);
    if (known == null) {
      List<String> found = new ArrayList<>();
      cautions.put(number, found);
      known = tests(wave(number), found::add);
      read.put(number, known);
    }
    return known;
  }

  private ScreenPlan.Wave tests(Trained trained, Warnings warnings) {
    Wave wave = trained.inputs().wave();
    Map<OutputId, Target> targetOf = TargetTable.read(session.folder(trained.reduced()));
    Folder emulators = session.folder(trained.emulators());
    EmulatorStore store = emulatorStore(wave.number());
    boolean anyTarget = store.ids().stream().anyMatch(targetOf::containsKey);
    Set<OutputId> sittingOut = ValidationTable.sittingOut(emulators);
    List<OutputId> used = store.ids().stream().filter(id -> !sittingOut.contains(id)).toList();
    List<OutputId> unmatched = used.stream().filter(id -> !targetOf.containsKey(id)).toList();
    List<Target> tests = used.stream().map(targetOf::get).filter(Objects::nonNull).toList();
    tests.forEach(inputs.targets()::requireError);
    if (!anyTarget) {
      throw study.error(
          wave.key(),
          Text.format(
              "no emulated output of wave %d has a target: %s.",
              wave.number(), Text.list(unmatched)),
          "Give targets in a table named by the study's targets key, or in each metric's target."
              + " To emulate without matching, use winnow train and winnow predict.");
    }
    if (!unmatched.isEmpty()) {
      warnings.warn(
          Text.format(
              "outputs with no target rule nothing out, and are only predicted in the forecasts"
                  + " table: %s.",
              Text.list(unmatched)));
    }
    Rule rule = Rule.of(wave.cutoff(), wave.tau(), wave.tolerance(), tests.size());
    if (rule.allowed() >= tests.size()) {
      warnings.warn(
          Text.format(
              "wave %d rules nothing out: it has %s in use, and lets that many exceed the cutoff.",
              wave.number(), Text.count(tests.size(), "output")));
    }
    return new ScreenPlan.Wave(tests, store, rule, study.space());
  }
}
