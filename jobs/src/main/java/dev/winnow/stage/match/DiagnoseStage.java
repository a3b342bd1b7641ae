package dev.winnow.stage.match;

import dev.winnow.base.Warnings;
import dev.winnow.diagnosis.Conflict;
import dev.winnow.diagnosis.Diagnosis;
import dev.winnow.diagnosis.EmptySpaceSearch;
import dev.winnow.diagnosis.Forecast;
import dev.winnow.diagnosis.OutputEvaluation;
import dev.winnow.diagnosis.RankedRun;
import dev.winnow.diagnosis.Verdicts;
import dev.winnow.match.JointTest;
import dev.winnow.match.Risk;
import dev.winnow.match.Rule;
import dev.winnow.match.WaveCriteria;
import dev.winnow.metric.Output;
import dev.winnow.metric.OutputId;
import dev.winnow.metric.Target;
import dev.winnow.space.Candidates;
import dev.winnow.stage.core.CachedStage;
import dev.winnow.stage.core.Session;
import dev.winnow.stage.core.Step;
import dev.winnow.stage.tables.DiagnosisTables;
import dev.winnow.stage.tables.ForecastTable;
import dev.winnow.stage.tables.MetricTable;
import dev.winnow.stage.tables.NroyRegion;
import dev.winnow.stage.tables.RunTable;
import dev.winnow.stage.tables.TargetTable;
import dev.winnow.study.ErrorBudget;
import dev.winnow.study.Metric;
import dev.winnow.study.Study;
import dev.winnow.table.Design;
import dev.winnow.workspace.Fingerprint;
import dev.winnow.workspace.Folder;
import dev.winnow.workspace.Summary.RuledOut;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/** Explains a wave: what each output does to the space, and why an empty space is empty. */
public final class DiagnoseStage implements CachedStage<DiagnoseStage.Facts> {
  /** How many runs, and how many outputs with no target, the summary holds. */
  private static final int BRIEF = 3;

  private final Session session;
  private final Study study;
  private final TrainedWaves criteria;
  private final @Nullable NroyRegion before;
  private final NroyRegion after;

  /** What each output rules out, and the diagnosis in brief. */
  public record Facts(List<RuledOut> ruledOut, @Nullable Diagnosis diagnosis) {}

  /**
   * Prepares to explain the step from one region to the next.
   *
   * @param before what reaches the wave; null for the whole space
   */
  DiagnoseStage(
      Session session, TrainedWaves criteria, @Nullable NroyRegion before, NroyRegion after) {
    this.session = session;
    this.study = session.study();
    this.criteria = criteria;
    this.before = before;
    this.after = after;
  }

  @Override
  public Step step() {
    return Step.DIAGNOSE;
  }

  @Override
  public Class<Facts> facts() {
    return Facts.class;
  }

  @Override
  public void describe(Fingerprint fingerprint) {
    criteria.describe(fingerprint, after.wave());
    fingerprint
        .about(TrainedWaves.REGION)
        .add(before == null ? "" : before.method() + before.fraction());
    fingerprint.add(after.method(), after.fraction());
    fingerprint.add(criteria.wave(after.wave()).inputs().carried());
    OutputEvaluationJob outputs = new OutputEvaluationJob(session, criteria);
    IntStream.rangeClosed(1, after.wave())
        .mapToObj(outputs::sameModel)
        .filter(waves -> !waves.isEmpty())
        .forEach(fingerprint::add);
  }

  @Override
  public Facts run(Folder folder, Warnings warnings) {
    List<RankedRun> best =
        RunTable.write(folder, study.space(), judgeRuns(criteria.wave(after.wave()))).stream()
            .filter(run -> run.worst() != null)
            .limit(BRIEF)
            .toList();
    double[][] kept = after.isEmpty() ? new double[0][] : after.points(study.space());
    DiagnosisTables.writeRanges(folder, study.space(), after, kept);
    if (before != null && before.isEmpty()) {
      DiagnosisTables.writeVerdicts(folder, List.of());
      DiagnosisTables.writeConflict(folder, null);
      ForecastTable.write(folder, List.of());
      return new Facts(
          List.of(), new Diagnosis(Diagnosis.ALREADY_EMPTY, null, null, best, List.of(), null));
    }
    ScreenPlan plan = criteria.plan(after.wave());
    Rule rule = plan.waves().get(after.wave() - 1).rule();
    OutputEvaluation evaluation =
        new OutputEvaluation(after.wave(), rule.cutoff(), reaching(), kept);
    OutputEvaluation.Result found = new OutputEvaluationJob(session, criteria).run(evaluation);
    WaveRisk risk = criteria.risk(after.wave());
    EmptySpaceSearch spaceSearch =
        new EmptySpaceSearch(
            study.space(),
            study.seed(),
            plan.combined(tests -> withCorrelations(tests, risk)),
            evaluation);
    Verdicts verdicts = new Verdicts(evaluation, found.effects(), rule, spaceSearch::matchable);
    double byChance = risk.risk().cutoff(Risk.UNLIKELY);
    Conflict conflict =
        after.isEmpty()
            ? spaceSearch.explain(this::budget, byChance)
            : verdicts.isComfortable() && !risk.stated().isCorrelated()
                ? null
                : spaceSearch.strain(byChance).orElse(null);
    DiagnosisTables.writeVerdicts(folder, verdicts.rows());
    DiagnosisTables.writeConflict(folder, conflict);
    ForecastTable.write(folder, found.forecasts());
    return new Facts(
        ruledOut(verdicts),
        new Diagnosis(
            after.isEmpty() ? Diagnosis.EMPTIED : Diagnosis.REMAINS,
            verdicts.brief(),
            conflict == null ? null : conflict.brief(),
            best,
            untargeted(found.forecasts()),
            new Readmission(session, criteria, after.wave()).advice().orElse(null)));
  }

  private double[][] reaching() {
    return before != null
        ? before.points(study.space())
        : new Candidates(study.space(), study.seed())
            .points(LongStream.range(0, OutputEvaluation.POINTS).toArray());
  }

  /**
   * Correlated errors can show a conflict that no single output does, so those are tested jointly.
   */
  private WaveCriteria withCorrelations(WaveCriteria tests, WaveRisk risk) {
    if (tests.joint() != null || after.isEmpty() || !risk.stated().isCorrelated()) {
      return tests;
    }
    double[][] shared = risk.experiment().runs().shared(risk.targets()).loadings();
    return new WaveCriteria(
        tests.criteria(),
        tests.rule(),
        new JointTest(risk.stated().sharing(shared), 1),
        tests.failures());
  }

  private ErrorBudget budget(String name) {
    Metric metric = study.metrics().get(name);
    return metric == null ? ErrorBudget.NONE : metric.error();
  }

  private static List<RuledOut> ruledOut(Verdicts verdicts) {
    return verdicts.rows().stream()
        .filter(row -> row.share() > 0)
        .sorted(Comparator.comparingDouble(Verdicts.Row::share).reversed())
        .limit(Diagnosis.MAX_NAMED)
        .map(
            row -> {
              OutputId id = row.effect().output();
              return new RuledOut(id.metric(), id.site(), id.part(), row.share());
            })
        .toList();
  }

  private static List<Forecast> untargeted(List<Forecast> forecasts) {
    Set<OutputId> first =
        forecasts.stream()
            .filter(forecast -> forecast.target() == null)
            .map(Forecast::output)
            .distinct()
            .limit(BRIEF)
            .collect(Collectors.toSet());
    return forecasts.stream().filter(forecast -> first.contains(forecast.output())).toList();
  }

  /** Compares each of the wave's own runs with the targets. */
  private List<RankedRun.Judged> judgeRuns(TrainedWaves.Trained wave) {
    Folder reduced = session.folder(wave.reduced());
    List<Output> outputs = MetricTable.read(reduced);
    Map<OutputId, Target> targets = TargetTable.read(reduced);

    List<String> members = wave.reduced().facts().roster().members();
    Design design = wave.inputs().design();
    int[] rows = design.rowsOf(members);
    Set<String> carried = Set.copyOf(wave.inputs().carried());
    int number = wave.inputs().wave().number();
    List<RankedRun.Judged> runs = new ArrayList<>();
    for (int m = 0; m < members.size(); m++) {
      if (!carried.contains(members.get(m))) {
        Map<String, Object> parameters = study.space().named(design.values()[rows[m]]);
        runs.add(RankedRun.judge(number, members.get(m), m, parameters, outputs, targets));
      }
    }
    return runs;
  }
}
