package dev.winnow.stage.match;

import dev.winnow.base.Text;
import dev.winnow.base.Warnings;
import dev.winnow.emulator.EmulatorState;
import dev.winnow.emulator.Prediction;
import dev.winnow.emulator.SharedParts;
import dev.winnow.emulator.stored.Emulators;
import dev.winnow.emulator.training.Skill;
import dev.winnow.match.Misjudgements;
import dev.winnow.metric.Output;
import dev.winnow.metric.OutputId;
import dev.winnow.metric.Target;
import dev.winnow.parquet.RowWriter;
import dev.winnow.stage.core.CachedStage;
import dev.winnow.stage.core.Session;
import dev.winnow.stage.core.Step;
import dev.winnow.stage.inputs.StudyInputs;
import dev.winnow.stage.reduce.ReduceStage;
import dev.winnow.stage.tables.EmulatorTable;
import dev.winnow.stage.tables.MetricTable;
import dev.winnow.stage.tables.ScoreTable;
import dev.winnow.stage.tables.TargetTable;
import dev.winnow.stage.tables.ValidationTable;
import dev.winnow.stage.tables.ValidationTable.Entry;
import dev.winnow.stage.train.TrainStage;
import dev.winnow.study.EmulatorSpec;
import dev.winnow.study.Wave;
import dev.winnow.workspace.Fingerprint;
import dev.winnow.workspace.Folder;
import dev.winnow.workspace.Manifest;
import dev.winnow.workspace.Summary.Check;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Scores a wave's emulators on its own left-out members and on the next wave's runs. It is a stage
 * apart, because it depends on targets and on that wave, and neither should retrain anything.
 */
public final class ScoreStage implements CachedStage<ScoreStage.Facts> {
  static final String OWN = "own";
  static final String NEXT = "next_wave";

  private final Session session;
  private final TrainedWaves criteria;
  private final Wave wave;
  private final Manifest<ReduceStage.Facts> reduced;
  private final Manifest<TrainStage.Facts> trained;
  private final @Nullable Later later;

  /**
   * The next wave's outputs, and the design of its own usable members, which come first, on the
   * unit scale.
   */
  public record Later(Manifest<ReduceStage.Facts> reduced, double[][] design) {
    public static Later of(
        Session session, StudyInputs.OfWave wave, Manifest<ReduceStage.Facts> outputs) {
      List<String> members = outputs.facts().roster().members();
      double[][] design = session.trainingPlan(wave.wave(), wave.design(), members).design();
      int own = (int) members.stream().filter(id -> !wave.carried().contains(id)).count();
      return new Later(outputs, Arrays.copyOf(design, own));
    }
  }

  /** The validation checks, and how many emulators were inflated or left out. */
  public record Facts(Map<String, Check> checks, int inflated, int sittingOut) {}

  public ScoreStage(Session session, TrainedWaves criteria, int number, @Nullable Later later) {
    this.session = session;
    this.criteria = criteria;
    this.wave = criteria.wave(number).inputs().wave();
    this.reduced = criteria.wave(number).reduced();
    this.trained = criteria.wave(number).emulators();
    this.later = later;
  }

  @Override
  public Step step() {
    return Step.SCORE;
  }

  @Override
  public Class<Facts> facts() {
    return Facts.class;
  }

  @Override
  public void describe(Fingerprint fingerprint) {
    TrainedWaves.describe(fingerprint, criteria.wave(wave.number()));
    if (later != null) {
      fingerprint.about("the next wave").add(later.reduced().fingerprint());
      Arrays.stream(later.design()).forEach(fingerprint::addNumbers);
    }
  }

  @Override
  public Facts run(Folder folder, Warnings warnings) {
    Map<OutputId, Target> targets = TargetTable.read(session.folder(reduced));
    Map<OutputId, Entry> own = ValidationTable.read(session.folder(trained));
    Map<OutputId, Entry> next = later == null ? Map.of() : predict(later, own);
    Map<String, Check> checks = new LinkedHashMap<>();
    folder.write(
        ScoreTable.NAME,
        0,
        ScoreTable.SCHEMA,
        rows -> {
          checks.put(OWN, score(own, targets, false, rows));
          if (!next.isEmpty()) {
            checks.put(NEXT, score(next, targets, true, rows));
          }
        });
    Check onNext = checks.get(NEXT);
    if (onNext != null && onNext.coverage() < Skill.LEAST_COVERAGE) {
      warnings.warn(
          Text.format(
              "wave %d's emulators cover only %.0f%% of the next wave's values, so they may have"
                  + " ruled out good parameters. Consider more members, a higher cutoff or tau: 1"
                  + " in that wave.",
              wave.number(), 100 * onNext.coverage()));
    }
    return new Facts(checks, count(own, "inflated"), count(own, ValidationTable.SITS_OUT));
  }

  private static int count(Map<OutputId, Entry> entries, String status) {
    return (int) entries.values().stream().filter(entry -> entry.status().equals(status)).count();
  }

  /** EOFs are left out, since each wave has its own. */
  private Map<OutputId, Entry> predict(Later next, Map<OutputId, Entry> own) {
    Folder folder = session.folder(trained);
    List<Output> outputs = MetricTable.read(session.folder(next.reduced()));
    Map<OutputId, Entry> entries = new TreeMap<>();
    for (int part = folder.count(EmulatorTable.NAME) - 1; part >= 0; part--) {
      entries.putAll(predict(next, outputs, own, EmulatorTable.read(folder, part, id -> true)));
    }
    return entries;
  }

  private static Map<OutputId, Entry> predict(
      Later next,
      List<Output> outputs,
      Map<OutputId, Entry> own,
      Map<OutputId, EmulatorState> states) {
    List<String> members = next.reduced().facts().roster().members();
    SharedParts parts = new SharedParts();
    Map<OutputId, Entry> entries = new TreeMap<>();
    for (Output output : outputs) {
      EmulatorState state = states.get(output.id());
      if (state == null) {
        continue;
      }
      Entry entry = own.get(output.id());
      int[] runs =
          IntStream.range(0, next.design().length)
              .filter(m -> !Double.isNaN(output.values()[m]))
              .toArray();
      boolean isEof = output.id().namesEof() && !next.reduced().facts().unrepresented().isEmpty();
      if (entry != null && runs.length > 0 && !isEof) {
        double[] values = Arrays.stream(runs).mapToDouble(m -> output.values()[m]).toArray();
        Prediction prediction =
            Emulators.restore(state, parts)
                .predict(
                    Arrays.stream(runs).mapToObj(m -> next.design()[m]).toArray(double[][]::new),
                    values);
        entries.put(
            output.id(),
            new Entry(
                Arrays.stream(runs).mapToObj(members::get).toArray(String[]::new),
                values,
                prediction.mean(),
                Arrays.stream(prediction.variance()).map(Math::sqrt).toArray(),
                entry.emulator(),
                entry.status(),
                entry.inflation()));
      }
    }
    return entries;
  }

  private Check score(
      Map<OutputId, Entry> entries, Map<OutputId, Target> targets, boolean isNext, RowWriter rows) {
    Misjudgements runs =
        new Misjudgements(
            wave.rule().risk() > 0
                ? criteria.risk(wave.number()).rule().cutoff()
                : wave.rule().cutoff());
    long covered = 0;
    long values = 0;
    int matched = 0;
    for (Map.Entry<OutputId, Entry> output : entries.entrySet()) {
      OutputId id = output.getKey();
      Entry entry = output.getValue();
      Target target = targets.get(id);
      Skill skill = Skill.of(entry.values(), entry.mean(), entry.sd());
      double wrong = Double.NaN;
      if (target != null && target.sd() > 0 && !entry.status().equals(ValidationTable.SITS_OUT)) {
        double widening = isNext ? 1 : Math.sqrt(entry.inflation());
        wrong =
            runs.add(
                entry.members(),
                entry.values(),
                entry.mean(),
                Arrays.stream(entry.sd()).map(sd -> sd * widening).toArray(),
                target.accepted(),
                target.sd());
        matched++;
      }
      covered += skill.covered();
      values += skill.runs();
      rows.row(
          id.metric(),
          id.site(),
          id.part(),
          entry.emulator(),
          isNext ? "next wave" : method(session.study().emulators().of(id.metric())),
          skill.runs(),
          skill.r2(),
          skill.rmse(),
          skill.coverage(),
          skill.zMean(),
          skill.zSd(),
          wrong,
          entry.inflation(),
          entry.status());
    }
    int allowed = wave.rule().allowed(matched);
    return new Check(
        (double) covered / Math.max(1, values), runs.good(allowed), runs.ruledOut(allowed));
  }

  private static String method(EmulatorSpec spec) {
    EmulatorSpec.Validation validation = spec.validation();
    if (validation.groups() != null || validation.holdout() != null) {
      return validation.groups() != null ? "groups" : "holdout";
    }
    if (validation.folds() > 0
        || spec.selection() != EmulatorSpec.Selection.NONE
        || spec.family().mllib()) {
      return "k-fold";
    }
    return switch (spec.kind()) {
      case GP, LINEAR -> "leave-one-out";
      case FOREST -> "out-of-bag";
      case NETWORK, AUTO -> "k-fold";
    };
  }
}
