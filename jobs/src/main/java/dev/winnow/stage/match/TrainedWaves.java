package dev.winnow.stage.match;

import dev.winnow.base.Text;
import dev.winnow.base.Warnings;
import dev.winnow.covariance.ErrorCovariance;
import dev.winnow.diagnosis.OutputEvaluation;
import dev.winnow.match.PointEvaluator;
import dev.winnow.match.Rule;
import dev.winnow.match.Screen;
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
import dev.winnow.study.MatchRule;
import dev.winnow.study.Study;
import dev.winnow.study.Wave;
import dev.winnow.workspace.Fingerprint;
import dev.winnow.workspace.Folder;
import dev.winnow.workspace.Manifest;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.apache.commons.math3.util.MathArrays;
import org.jspecify.annotations.Nullable;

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
  private final Map<Integer, WaveRisk> risks = new HashMap<>();
  private final Map<Integer, EmulatorStore> stocks = new HashMap<>();
  private final Map<Integer, List<String>> cautions = new HashMap<>();

  /** A wave whose emulators are ready, with its classifier of failures if it avoids those. */
  public record Trained(
      StudyInputs.OfWave inputs,
      Manifest<ReduceStage.Facts> reduced,
      Manifest<TrainStage.Facts> emulators,
      @Nullable Manifest<ClassifyStage.Facts> failures) {}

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
  public void describe(Fingerprint fingerprint, int last) {
    fingerprint.about("the parameters or constraints").add(study.space());
    fingerprint.about("seed").add(study.seed());
    fingerprint.about("match.candidates").add(study.candidates());
    fingerprint.about("match.sample").add(study.sample());
    for (Trained trained : waves.subList(0, last)) {
      describe(fingerprint, trained);
    }
  }

  /** Adds what one wave asks of a candidate. */
  static void describe(Fingerprint fingerprint, Trained wave) {
    String of = " of wave " + wave.inputs().wave().number();
    MatchRule rule = wave.inputs().wave().rule();
    fingerprint.about("the cutoff" + of).add(rule.cutoff()).add(rule.furtherKeys());
    fingerprint.about("the tau or tolerance" + of).add(rule.tau(), rule.tolerance());
    fingerprint.about("the outputs or targets" + of).add(wave.reduced().fingerprint());
    fingerprint.about("the emulators" + of).add(wave.emulators().fingerprint());
    Optional.ofNullable(wave.failures()).map(Manifest::fingerprint).ifPresent(fingerprint::add);
  }

  /** Returns the plan to screen through the waves up to this one. */
  public ScreenPlan plan(int last) {
    return new ScreenPlan(
        study.space(),
        study.seed(),
        study.sample(),
        IntStream.rangeClosed(1, last).mapToObj(this::tests).toList());
  }

  /** Writes the sample of the NROY space after a wave, and its margin if the wave has a risk. */
  void writeSample(Folder folder, int number, Screen.Sample sample) {
    plan(number).write(folder, sample, wave(number).inputs().wave().rule().risk() > 0);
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

  /** Returns a wave's rule and its risk. */
  public WaveRisk risk(int number) {
    return risks.computeIfAbsent(number, key -> WaveRisk.of(session, wave(number)));
  }

  /**
   * Returns the covariance of the errors of some outputs with targets, the emulators' included.
   * Those of each wave must be together, and emulators of two waves share nothing.
   */
  public ErrorCovariance errors(List<OutputEvaluation.Subject> subjects) {
    Map<Integer, List<Target>> byWave = new LinkedHashMap<>();
    subjects.forEach(
        one ->
            byWave
                .computeIfAbsent(one.wave(), key -> new ArrayList<>())
                .add(Objects.requireNonNull(one.target())));
    List<double[]> rows = new ArrayList<>();
    int modes = 0;
    for (Map.Entry<Integer, List<Target>> own : byWave.entrySet()) {
      double[][] loadings =
          ValidationTable.heldOut(
                  ValidationTable.read(session.folder(wave(own.getKey()).emulators())),
                  own.getValue())
              .shared(own.getValue())
              .loadings();
      for (double[] row : loadings) {
        rows.add(MathArrays.concatenate(new double[modes], row));
      }
      modes += loadings[0].length;
    }
    int all = modes;
    return TargetTable.errors(
            session,
            byWave.keySet().stream().map(number -> session.folder(wave(number).reduced())).toList(),
            byWave.values().stream().flatMap(List::stream).toList())
        .sharing(rows.stream().map(row -> Arrays.copyOf(row, all)).toArray(double[][]::new));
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
    WaveRisk risk = risk(wave.number());
    risk.warn(wave, warnings);
    Rule rule = risk.rule();
    if (!wave.rule().joint() && rule.allowed() >= tests.size()) {
      warnings.warn(
          Text.format(
              "wave %d rules nothing out: it has %s in use, and lets that many exceed the cutoff.",
              wave.number(), Text.count(tests.size(), "output")));
    }
    return new ScreenPlan.Wave(
        tests, store, rule, study.space(), risk.joint(), failures(trained, rule));
  }

  private ScreenPlan.@Nullable Failures failures(Trained wave, Rule rule) {
    Manifest<ClassifyStage.Facts> found = wave.failures();
    if (found == null || !found.facts().hasClassifier()) {
      return null;
    }
    double threshold = found.facts().threshold(wave.inputs().wave().rule());
    return new ScreenPlan.Failures(
        ClassifyStage.classifier(session.folder(found)), rule.cutoff() / threshold);
  }
}
