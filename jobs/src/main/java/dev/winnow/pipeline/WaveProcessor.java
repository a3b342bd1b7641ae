package dev.winnow.pipeline;

import static java.util.Objects.requireNonNull;

import dev.winnow.base.Text;
import dev.winnow.metric.Output;
import dev.winnow.metric.OutputId;
import dev.winnow.metric.Targets;
import dev.winnow.stage.collocate.CollocateStage;
import dev.winnow.stage.core.Session;
import dev.winnow.stage.core.StageResults;
import dev.winnow.stage.core.Step;
import dev.winnow.stage.inputs.StudyInputs;
import dev.winnow.stage.match.ClassifyStage;
import dev.winnow.stage.match.MatrixStage;
import dev.winnow.stage.match.NroyFinder;
import dev.winnow.stage.match.RunReuse;
import dev.winnow.stage.match.ScoreStage;
import dev.winnow.stage.match.TrainedWaves;
import dev.winnow.stage.reduce.ReduceStage;
import dev.winnow.stage.tables.CollocationIndex;
import dev.winnow.stage.tables.MetricTable;
import dev.winnow.stage.tables.NroyRegion;
import dev.winnow.stage.train.TrainStage;
import dev.winnow.workspace.Manifest;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Takes waves whose members have been run through the stages, from collocation to the report. In a
 * dry run a stage may give no result, and those that need it are then only noted.
 */
final class WaveProcessor {
  private final Session session;
  private final StudyInputs inputs;
  private final StageResults stages;
  private final SummaryBuilder summaryBuilder;
  private final TrainedWaves criteria;
  private final NroyFinder finder;
  private final RunReuse reuse;
  private final List<Waiting> waiting = new ArrayList<>();
  private final List<Manifest<ReduceStage.Facts>> reduced = new ArrayList<>();
  private boolean targetsChecked;

  /** How many waves have come as far as training, and as far as the match. */
  private int trained;

  private int matched;
  private boolean matchUpToDate = true;

  /**
   * A wave that has yet to be collocated.
   *
   * @param inputs null if they depend on something that a dry run does not do
   * @param collocates whether its members have files
   * @param cause what it then waits for
   */
  private record Waiting(
      SummaryBuilder.Entry entry,
      StudyInputs.@Nullable OfWave inputs,
      boolean collocates,
      String cause) {}

  WaveProcessor(
      Session session, StudyInputs inputs, StageResults stages, SummaryBuilder summaryBuilder) {
    this.session = session;
    this.inputs = inputs;
    this.stages = stages;
    this.summaryBuilder = summaryBuilder;
    criteria = new TrainedWaves(session, inputs);
    finder = new NroyFinder(session, stages, criteria);
    reuse = new RunReuse(session, criteria);
  }

  /** Returns the NROY space after each wave that has been matched. */
  List<NroyRegion> regions() {
    return finder.waves().stream().map(NroyFinder.Matched::region).toList();
  }

  /** Returns whether every wave that has come to the match has its NROY space. */
  boolean isMatchUpToDate() {
    return matchUpToDate;
  }

  /** Returns what the waves trained so far ask of a candidate. */
  TrainedWaves criteria() {
    return criteria;
  }

  /** Starts the summary's entry for the next wave. */
  SummaryBuilder.Entry open() {
    return summaryBuilder.open();
  }

  /** Takes on the next wave. If it reuses runs, the earlier waves must have come to training. */
  void add(SummaryBuilder.Entry entry, StudyInputs.OfWave wave) {
    boolean reuses = wave.wave().plan().reuses();
    if (reuses && criteria.size() < trained) {
      addPending(entry, wave.ensemble() != null, "the earlier waves, whose runs it carries");
      return;
    }
    StudyInputs.OfWave whole = reuses ? reuse.into(wave) : wave;
    entry.carried = whole.carried();
    waiting.add(new Waiting(entry, whole, whole.ensemble() != null, "collocate"));
  }

  /** Takes on a wave whose inputs wait for something that a dry run does not do. */
  void addPending(SummaryBuilder.Entry entry, boolean collocates, String cause) {
    waiting.add(new Waiting(entry, null, collocates, cause));
  }

  /** Brings the waiting waves as far as this stage. The last is not scored: another may follow. */
  void advance(Step last) {
    List<Waiting> waves = List.copyOf(waiting);
    waiting.clear();
    waves.stream().filter(Waiting::collocates).forEach(this::collocate);
    if (!last.reaches(Step.REDUCE)) {
      return;
    }
    waves.forEach(this::reduce);
    checkTargets(inputs.targets());
    if (last.reaches(Step.TRAIN)) {
      waves.forEach(this::train);
    }
    if (last.reaches(Step.MATCH)) {
      match();
      waves.forEach(this::enterMatch);
    }
  }

  /** Brings the waiting waves as far as this stage, as the last that there are for now. */
  void finish(Step last) {
    advance(last);
    if (trained > 0 && summaryBuilder.wave(trained).scored == null) {
      score(trained, null);
    }
    if (last.reaches(Step.REPORT) && matchUpToDate) {
      MatrixStage stage = new MatrixStage(session, criteria, regions());
      summaryBuilder.pictured =
          StageResults.attempt(() -> stages.run(StageResults.ALL_WAVES, "", stage)).orElse(null);
    } else if (last.reaches(Step.REPORT)) {
      stages.note(Step.REPORT.verb(), "it follows the match");
    }
  }

  private void collocate(Waiting wave) {
    StudyInputs.OfWave own = wave.inputs();
    int number = wave.entry().number();
    if (own == null) {
      note(number, Step.COLLOCATE, "it follows " + wave.cause());
    } else {
      CollocateStage stage = new CollocateStage(session, own, requireNonNull(own.ensemble()));
      wave.entry().collocated = stages.attempt(number, stage).orElse(null);
    }
  }

  private void reduce(Waiting wave) {
    SummaryBuilder.Entry entry = wave.entry();
    Optional<ReduceStage> stage = reduction(wave);
    if (stage.isEmpty()) {
      note(entry.number(), Step.REDUCE, "it follows " + wave.cause());
      return;
    }
    Manifest<ReduceStage.Facts> done = stages.attempt(entry.number(), stage.get()).orElse(null);
    if (done == null) {
      entry.sameValues =
          stages.butFor(ReduceStage.TARGETS, entry.number(), stage.get()).orElse(null);
      return;
    }
    entry.reduced = done;
    entry.sameValues = done;
    reduced.add(done);
    StudyInputs.OfWave own = requireNonNull(wave.inputs());
    done.facts().roster().auditDesign(session, own.wave(), own.design(), entry.designWarnings::add);
    entry.designWarnings.forEach(session.console()::warn);
  }

  private Optional<ReduceStage> reduction(Waiting wave) {
    Manifest<CollocationIndex> values = wave.entry().collocated;
    return Optional.ofNullable(wave.inputs())
        .filter(own -> values != null || !wave.collocates())
        .map(own -> new ReduceStage(session, own, inputs.targets(), values, reduced));
  }

  private void train(Waiting wave) {
    SummaryBuilder.Entry entry = wave.entry();
    int number = entry.number();
    if (number > 1) {
      score(number - 1, wave);
    }
    trained = number;
    StudyInputs.OfWave own = wave.inputs();
    if (own == null || entry.sameValues == null) {
      note(number, Step.TRAIN, "for the outputs whose values or settings turn out to be new");
      return;
    }
    entry.trained =
        stages.attempt(number, new TrainStage(session, own, entry.sameValues)).orElse(null);
    boolean follows = criteria.size() == number - 1;
    boolean avoids = own.wave().rule().avoidsFailures();
    if (avoids && follows) {
      entry.classified =
          stages
              .attempt(number, new ClassifyStage(session, criteria, own, entry.sameValues))
              .orElse(null);
    }
    if (entry.reduced != null
        && entry.trained != null
        && follows
        && avoids == (entry.classified != null)) {
      criteria.add(new TrainedWaves.Trained(own, entry.reduced, entry.trained, entry.classified));
    }
  }

  /**
   * Scores a wave's emulators on its own members, and on those of the next wave if there is one.
   */
  private void score(int number, @Nullable Waiting next) {
    if (criteria.size() < number || (next != null && next.entry().reduced == null)) {
      note(number, Step.SCORE, "it follows the outputs, targets and emulators");
      return;
    }
    ScoreStage.Later later =
        next == null
            ? null
            : ScoreStage.Later.of(
                session, requireNonNull(next.inputs()), requireNonNull(next.entry().reduced));
    ScoreStage stage = new ScoreStage(session, criteria, number, later);
    summaryBuilder.wave(number).scored = stages.attempt(number, stage).orElse(null);
  }

  private void match() {
    int first = matched + 1;
    matched = trained;
    if (first > matched) {
      return;
    }
    if (matchUpToDate && criteria.size() == matched) {
      matchUpToDate = StageResults.attempt(() -> finder.matchTo(matched)).isPresent();
    } else {
      matchUpToDate = false;
      String prefix = first == matched ? "wave " + first + " " : "";
      stages.note(prefix + Step.MATCH.verb(), "it follows the stages above");
    }
    for (int wave = Math.max(first, finder.waves().size() + 1); wave <= matched; wave++) {
      note(wave, Step.DIAGNOSE, "it follows the match");
    }
  }

  private void enterMatch(Waiting wave) {
    int number = wave.entry().number();
    if (number > finder.waves().size()) {
      return;
    }
    NroyFinder.Matched done = finder.waves().get(number - 1);
    wave.entry().matched = done;
    if (requireNonNull(wave.inputs()).wave().isSimulated()) {
      String share = Text.share(done.region().fraction());
      session.console().line(Text.format("wave %d leaves %s of the space", number, share));
    }
  }

  /** A row of the targets table that meets no output would silently constrain nothing. */
  private void checkTargets(Targets targets) {
    if (session.study().targets() != null
        && !targetsChecked
        && reduced.size() == summaryBuilder.size()
        && inputs.isTypical(reduced.size())) {
      targetsChecked = true;
      Set<OutputId> outputs = new HashSet<>();
      for (Manifest<ReduceStage.Facts> wave : reduced) {
        MetricTable.read(session.folder(wave)).stream().map(Output::id).forEach(outputs::add);
      }
      targets.checkUsed(
          outputs, outputs.stream().map(OutputId::metric).collect(Collectors.toSet()));
    }
  }

  private void note(int wave, Step step, String reason) {
    stages.note("wave " + wave + " " + step.verb(), reason);
  }
}
