package dev.winnow.pipeline;

import dev.winnow.stage.core.CachedStage;
import dev.winnow.stage.core.Provenance;
import dev.winnow.stage.core.StageResults;
import dev.winnow.stage.core.Step;
import dev.winnow.stage.match.ClassifyStage;
import dev.winnow.stage.match.DiagnoseStage;
import dev.winnow.stage.match.MatchStage;
import dev.winnow.stage.match.MatrixStage;
import dev.winnow.stage.match.NroyFinder;
import dev.winnow.stage.match.RefineStage;
import dev.winnow.stage.match.ScoreStage;
import dev.winnow.stage.reduce.ReduceStage;
import dev.winnow.stage.simulate.Simulations;
import dev.winnow.stage.tables.CollocationIndex;
import dev.winnow.stage.tables.NroyRegion;
import dev.winnow.stage.tables.ScoreTable;
import dev.winnow.stage.tables.TableCatalogue;
import dev.winnow.stage.tables.UsableMembers;
import dev.winnow.stage.train.TrainStage;
import dev.winnow.study.Study;
import dev.winnow.workspace.Manifest;
import dev.winnow.workspace.Summary;
import dev.winnow.workspace.Summary.StageRun;
import dev.winnow.workspace.Version;
import dev.winnow.workspace.Workspace;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Builds {@code summary.json} from the stages that one command ran or reused. */
final class SummaryBuilder {
  private final Study study;
  private final StageResults stages;
  private final List<Entry> entries = new ArrayList<>();

  /** The one stage that serves every wave. */
  @Nullable Manifest<MatrixStage.Facts> pictured;

  /** One wave's stages; each is null until it has been done, or if the wave has no need of it. */
  static final class Entry {
    private final int number;
    private @Nullable StageRun simulation;
    private Simulations.@Nullable Outcome outcome;
    List<String> carried = List.of();
    final List<String> designWarnings = new ArrayList<>();
    @Nullable Manifest<CollocationIndex> collocated;
    @Nullable Manifest<ReduceStage.Facts> reduced;

    /** That reduction or, in a dry run, a stored one that differs only in its targets. */
    @Nullable Manifest<ReduceStage.Facts> sameValues;

    @Nullable Manifest<TrainStage.Facts> trained;
    @Nullable Manifest<ClassifyStage.Facts> classified;
    @Nullable Manifest<ScoreStage.Facts> scored;
    NroyFinder.@Nullable Matched matched;

    private Entry(int number) {
      this.number = number;
    }

    int number() {
      return number;
    }

    void simulated(String folder, Simulations.Outcome done) {
      outcome = done;
      simulation =
          new StageRun(Math.round(done.seconds() * 1e3) / 1e3, done.ran() == 0, folder, null);
    }

    Simulations.Outcome requireSimulated() {
      return Objects.requireNonNull(outcome);
    }
  }

  SummaryBuilder(Study study, StageResults stages) {
    this.study = study;
    this.stages = stages;
  }

  /** Starts the entry of the next wave. */
  Entry open() {
    entries.add(new Entry(entries.size() + 1));
    return wave(entries.size());
  }

  Entry wave(int number) {
    return entries.get(number - 1);
  }

  int size() {
    return entries.size();
  }

  /**
   * Returns the summary. A run that stops short and changes nothing keeps the later stages that
   * were published before it; one that changes anything drops them, since they no longer follow
   * from it.
   */
  Summary summary(Optional<Summary> published, Provenance provenance, Summary.@Nullable Stop stop) {
    List<Summary.Wave> own = entries.stream().map(this::summary).toList();
    Optional<Summary> further = published.filter(old -> continues(old, own));
    List<Summary.Wave> waves =
        further
            .map(
                old ->
                    own.stream()
                        .map(w -> old.waves().get(w.wave() - 1).withStages(w.stages()))
                        .toList())
            .orElse(own);
    Map<String, String> inputs = further.map(Summary::inputs).orElse(provenance.digests());
    return new Summary(
        Workspace.FORMAT,
        Version.CURRENT,
        study.name(),
        study.seed(),
        inputs,
        study.space().parameters(),
        waves,
        stop,
        published.map(Summary::run).orElse(null),
        published.map(Summary::analyses).orElse(List.of()));
  }

  private boolean continues(Summary old, List<Summary.Wave> waves) {
    int last = waves.size() - 1;
    return old.waves().size() == waves.size()
        && old.waves().get(last).stages().size() > waves.get(last).stages().size()
        && holds(old, waves, Set.of());
  }

  /** Returns whether a summary has all these waves already, and perhaps more after them. */
  boolean isPartOf(Summary other) {
    // A wave's scores change when another follows it.
    return other.waves().size() >= size()
        && holds(other, entries.stream().map(this::summary).toList(), Set.of(ScoreTable.NAME));
  }

  private boolean holds(Summary old, List<Summary.Wave> waves, Set<String> ignored) {
    return old.seed() == study.seed()
        && old.parameters().equals(study.space().parameters())
        && waves.stream()
            .allMatch(
                wave ->
                    wave.tables().entrySet().stream()
                        .filter(table -> !ignored.contains(table.getKey()))
                        .allMatch(old.waves().get(wave.wave() - 1).tables().entrySet()::contains));
  }

  private Summary.Wave summary(Entry entry) {
    Optional<Manifest<CollocationIndex>> collocate = Optional.ofNullable(entry.collocated);
    Optional<Manifest<ReduceStage.Facts>> reduce = Optional.ofNullable(entry.reduced);
    Optional<Manifest<TrainStage.Facts>> train = Optional.ofNullable(entry.trained);
    Optional<Manifest<ScoreStage.Facts>> score = Optional.ofNullable(entry.scored);
    Optional<NroyFinder.Matched> match = Optional.ofNullable(entry.matched);
    Map<String, StageRun> stages = new LinkedHashMap<>();
    Map<String, String> tables = new LinkedHashMap<>();
    if (entry.simulation != null) {
      stages.put(Step.SIMULATE.verb(), entry.simulation);
    }
    collocate.ifPresent(stage -> enter(Step.COLLOCATE, stage, stages, tables));
    reduce.ifPresent(stage -> enter(Step.REDUCE, stage, stages, tables));
    train.ifPresent(stage -> enter(Step.TRAIN, stage, stages, tables));
    Optional<Manifest<ClassifyStage.Facts>> classify = Optional.ofNullable(entry.classified);
    classify.ifPresent(stage -> enter(Step.CLASSIFY, stage, stages, tables));
    score.ifPresent(stage -> enter(Step.SCORE, stage, stages, tables));
    match.ifPresent(wave -> enter(wave, stages, tables));
    if (pictured != null) {
      enter(Step.REPORT, pictured, stages, tables);
    }
    Optional<ReduceStage.Facts> outputs = reduce.map(Manifest::facts);
    Optional<UsableMembers> roster =
        outputs
            .map(ReduceStage.Facts::roster)
            .or(() -> collocate.map(stage -> stage.facts().roster()));
    List<String> warnings = new ArrayList<>(entry.designWarnings);
    collocate.ifPresent(stage -> warnings.addAll(stage.warnings()));
    reduce.ifPresent(stage -> warnings.addAll(stage.warnings()));
    Optional<TrainStage.Facts> emulators = train.map(Manifest::facts);
    Optional<MatchStage.OfWave> screen = match.map(NroyFinder.Matched::screen);
    Optional<NroyRegion> region = match.map(NroyFinder.Matched::region);
    Optional<DiagnoseStage.Facts> diagnosis = match.map(wave -> wave.diagnosed().facts());
    return new Summary.Wave(
        entry.number,
        roster.map(r -> r.members().size()).orElse(null),
        entry.carried.isEmpty()
            ? null
            : roster
                .map(r -> (int) r.members().stream().filter(entry.carried::contains).count())
                .orElse(null),
        roster.map(UsableMembers::dropped).orElse(List.of()),
        warnings,
        outputs.map(ReduceStage.Facts::records).orElse(null),
        outputs.map(ReduceStage.Facts::unrepresented).orElse(null),
        outputs.map(ReduceStage.Facts::outputs).orElse(null),
        emulators.map(TrainStage.Facts::unfitted).orElse(null),
        emulators.map(TrainStage.Facts::coverage).orElse(null),
        score.map(stage -> stage.facts().inflated()).orElse(null),
        score.map(stage -> stage.facts().sittingOut()).orElse(null),
        score.map(stage -> stage.facts().checks()).orElse(null),
        classify.map(stage -> stage.facts().summary(study.wave(entry.number).rule())).orElse(null),
        screen.map(MatchStage.OfWave::cutoff).orElse(null),
        screen.map(MatchStage.OfWave::risk).orElse(null),
        screen.map(MatchStage.OfWave::allowed).orElse(null),
        match.map(wave -> wave.screened().facts().candidates()).orElse(null),
        screen.map(MatchStage.OfWave::kept).orElse(null),
        region.map(NroyRegion::method).orElse(null),
        region.map(NroyRegion::fraction).orElse(null),
        region.map(NroyRegion::sd).orElse(null),
        region.map(NroyRegion::ranges).orElse(null),
        diagnosis.map(DiagnoseStage.Facts::ruledOut).orElse(null),
        diagnosis.map(DiagnoseStage.Facts::diagnosis).orElse(null),
        stages,
        tables);
  }

  private void enter(
      NroyFinder.Matched wave, Map<String, StageRun> stages, Map<String, String> tables) {
    enter(Step.MATCH, wave.screened(), stages, tables);
    Manifest<?> sampled = wave.screened();
    Manifest<RefineStage.Facts> refined = wave.refined();
    if (refined != null) {
      enter(Step.REFINE, refined, stages, tables);
      sampled = wave.region().method().equals(NroyRegion.SUBSET) ? refined : sampled;
    }
    enter(Step.DIAGNOSE, wave.diagnosed(), stages, tables);
    tables.put("nroy", sampled.folder() + "/" + NroyRegion.table(wave.region().wave()));
  }

  private void enter(
      Step step, Manifest<?> stage, Map<String, StageRun> runs, Map<String, String> tables) {
    Summary.Work work =
        stage.facts() instanceof CachedStage.Incremental facts ? facts.work() : null;
    runs.put(
        step.verb(), new StageRun(stage.seconds(), stages.reused(stage), stage.folder(), work));
    TableCatalogue.storedBy(step).forEach(table -> tables.put(table, stage.folder() + "/" + table));
  }
}
