package dev.winnow.stage.train;

import dev.winnow.base.Text;
import dev.winnow.base.Warnings;
import dev.winnow.emulator.training.Folds;
import dev.winnow.emulator.training.MetricTrainer;
import dev.winnow.emulator.training.Trained;
import dev.winnow.emulator.training.TrainingPlan;
import dev.winnow.emulator.training.WaveSkill;
import dev.winnow.emulator.training.WaveSkill.Score;
import dev.winnow.engine.Engine;
import dev.winnow.metric.OutputId;
import dev.winnow.stage.core.CachedStage;
import dev.winnow.stage.core.Session;
import dev.winnow.stage.core.Step;
import dev.winnow.stage.inputs.StudyInputs;
import dev.winnow.stage.reduce.ReduceStage;
import dev.winnow.stage.tables.MetricTable;
import dev.winnow.stage.train.TrainTask.Outcome;
import dev.winnow.stage.train.TrainTask.Piece;
import dev.winnow.workspace.Fingerprint;
import dev.winnow.workspace.Folder;
import dev.winnow.workspace.Manifest;
import dev.winnow.workspace.Summary.Unfitted;
import dev.winnow.workspace.Summary.Work;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Trains an emulator for each output. A task takes a run of one metric's sites, or the whole metric
 * if its outputs are trained together.
 */
public final class TrainStage implements CachedStage<TrainStage.Facts> {
  private static final int TASKS_PER_CORE = 4;
  private static final int MAX_OUTPUTS_PER_TASK = 200;

  private final Session session;
  private final StudyInputs.OfWave inputs;
  private final List<String> members;
  private final Manifest<ReduceStage.Facts> reduced;
  private final TrainingPlan plan;
  private final Map<String, List<MetricTrainer.Job>> jobs;

  /** How many emulators there are, their coverage, and the outputs that have none. */
  public record Facts(int emulators, double coverage, List<Unfitted> unfitted, @Nullable Work work)
      implements Incremental {}

  public TrainStage(
      Session session, StudyInputs.OfWave inputs, Manifest<ReduceStage.Facts> reduced) {
    this.session = session;
    this.inputs = inputs;
    this.reduced = reduced;
    this.members = reduced.facts().roster().members();
    this.plan = session.trainingPlan(inputs.wave(), inputs.design(), members);
    this.jobs = plan.jobs(MetricTable.read(session.folder(reduced)));
  }

  @Override
  public Step step() {
    return Step.TRAIN;
  }

  @Override
  public Class<Facts> facts() {
    return Facts.class;
  }

  @Override
  public void describe(Fingerprint fingerprint) {
    fingerprint.about("the members' values").add(reduced.facts().valuesDigest());
    addDesign(fingerprint);
    jobs.keySet()
        .forEach(metric -> addSettings(fingerprint.about("the emulator of " + metric), metric));
  }

  private Fingerprint addDesign(Fingerprint fingerprint) {
    fingerprint.about("seed").add(session.study().seed()).about("the design or the parameters");
    Arrays.stream(plan.design()).forEach(fingerprint::addNumbers);
    return fingerprint;
  }

  private Fingerprint addSettings(Fingerprint fingerprint, String metric) {
    Folds folds = plan.of(metric).folds();
    return fingerprint.add(
        metric, plan.of(metric).spec(), folds == null ? "" : Arrays.toString(folds.of()));
  }

  @Override
  public Facts run(Folder folder, Warnings warnings) {
    if (jobs.isEmpty()) {
      throw StudyInputs.noOutputs(session.study(), inputs.wave());
    }
    List<TrainTask> tasks = tasks();
    List<List<String>> keys =
        tasks.stream().map(task -> List.copyOf(task.keys().values())).toList();
    EarlierEmulators earlier =
        EarlierEmulators.find(
                session,
                inputs.wave().number(),
                keys.stream().flatMap(List::stream).collect(Collectors.toSet()))
            .orElse(null);
    List<Outcome> outcomes =
        new ArrayList<>(
            session
                .engine()
                .map(
                    new Engine.Meter<TrainTask>(
                        "wave " + inputs.wave().number() + " train",
                        "output",
                        task -> task.keys().size()),
                    tasks.stream().filter(task -> !usesMllib(task)).toList(),
                    task ->
                        task.run(folder, earlier, piece -> piece.training().train(piece.jobs()))));
    // MLlib starts Spark jobs of its own, which only the driver can do.
    tasks.stream()
        .filter(TrainStage::usesMllib)
        .forEach(task -> outcomes.add(task.run(folder, earlier, this::growByMllib)));
    EarlierEmulators.write(folder, keys);
    return judge(outcomes, warnings);
  }

  private static boolean usesMllib(TrainTask task) {
    return task.pieces().get(0).training().spec().family().mllib();
  }

  private List<Trained> growByMllib(Piece piece) {
    MetricTrainer training = piece.training();
    return training.train(
        piece.jobs(), new MllibForestTrainer(session.engine().spark(), training.spec().family()));
  }

  private List<TrainTask> tasks() {
    List<List<Piece>> parts = new ArrayList<>();
    List<List<Piece>> onDriver = new ArrayList<>();
    List<Piece> lone = new ArrayList<>();
    jobs.forEach(
        (metric, own) -> {
          MetricTrainer training = plan.of(metric);
          List<Piece> apart = own.stream().map(job -> new Piece(training, List.of(job))).toList();
          if (training.spec().isJoint()) {
            parts.add(List.of(new Piece(training, own)));
          } else if (training.spec().family().mllib()) {
            onDriver.add(apart);
          } else {
            lone.addAll(apart);
          }
        });
    int count =
        Math.max(TASKS_PER_CORE * session.engine().cores(), lone.size() / MAX_OUTPUTS_PER_TASK);
    parts.addAll(Engine.divide(lone, count));
    parts.addAll(onDriver);
    String design = addDesign(new Fingerprint().add(step().revision(), members)).finish();
    return IntStream.range(0, parts.size())
        .mapToObj(p -> new TrainTask(p, members, parts.get(p), keys(design, parts.get(p))))
        .toList();
  }

  private Map<OutputId, String> keys(String design, List<Piece> pieces) {
    Map<OutputId, String> keys = new LinkedHashMap<>();
    for (Piece piece : pieces) {
      Fingerprint fingerprint =
          addSettings(new Fingerprint().add(design), piece.jobs().get(0).output().id().metric());
      for (MetricTrainer.Job job : piece.jobs()) {
        ReduceStage.addValues(fingerprint, List.of(job.output()))
            .addNumbers(Objects.requireNonNullElse(job.noise(), new double[0]));
      }
      String digest = fingerprint.finish();
      for (int j = 0; j < piece.jobs().size(); j++) {
        keys.put(piece.jobs().get(j).output().id(), digest + "." + j);
      }
    }
    return keys;
  }

  private Facts judge(List<Outcome> outcomes, Warnings warnings) {
    List<Score> scores = outcomes.stream().flatMap(outcome -> outcome.scores().stream()).toList();
    List<Unfitted> unfitted =
        outcomes.stream().flatMap(outcome -> outcome.unfitted().stream()).toList();
    int wave = inputs.wave().number();
    String reasons =
        Text.list(
            unfitted.stream()
                .map(o -> new OutputId(o.metric(), o.site(), o.part()) + " (" + o.reason() + ")")
                .toList());
    if (scores.isEmpty()) {
      throw session
          .study()
          .error(
              inputs.wave().key(),
              Text.format("no output of wave %d can be emulated: %s.", wave, reasons),
              "Give the outputs a value for more members, or change the emulator's settings.");
    }
    if (!unfitted.isEmpty()) {
      warnings.warn(
          Text.format(
              "wave %d does without %s that cannot be emulated: %s.",
              wave, Text.count(unfitted.size(), "output"), reasons));
    }
    WaveSkill skill = new WaveSkill(scores);
    skill.warn(wave, inputs.design().file(), warnings);
    skill.advise(wave, session.study().emulators(), warnings);
    return new Facts(
        scores.size(),
        skill.coverage(),
        unfitted,
        outcomes.stream().map(Outcome::work).reduce(Work.NONE, Work::plus));
  }
}
