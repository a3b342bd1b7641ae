package dev.winnow.analysis;

import dev.winnow.base.Text;
import dev.winnow.diagnosis.Conflict;
import dev.winnow.diagnosis.Diagnosis;
import dev.winnow.diagnosis.RankedRun;
import dev.winnow.match.PointScreen;
import dev.winnow.match.Screen;
import dev.winnow.metric.Targets;
import dev.winnow.model.PriorDomain;
import dev.winnow.pipeline.Pipeline;
import dev.winnow.space.Space;
import dev.winnow.stage.core.Session;
import dev.winnow.stage.core.Step;
import dev.winnow.stage.inputs.Preflight;
import dev.winnow.stage.match.ScreenPlan;
import dev.winnow.stage.tables.NroyRegion;
import dev.winnow.study.AnalysisScope;
import dev.winnow.study.Loop;
import dev.winnow.study.Study;
import dev.winnow.workspace.Fingerprint;
import java.io.Serializable;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The waves and the prior that a calibration or a sensitivity analysis uses. */
final class AnalysisBasis {
  private final Session session;
  private final AnalysisScope scope;
  private final Pipeline.@Nullable Ready waves;

  private AnalysisBasis(Session session, AnalysisScope scope, Pipeline.@Nullable Ready waves) {
    this.session = session;
    this.scope = scope;
    this.waves = waves;
  }

  /**
   * Locks the workspace, and runs the pipeline as far as is needed.
   *
   * @param key the study's section
   * @param least the last stage that the analysis needs of it in any case, if any
   */
  static AnalysisBasis prepare(
      Session session, String key, AnalysisScope scope, @Nullable Step least) {
    Study study = session.study();
    session.workspace().lock(session.console());
    session.workspace().derivedFiles().checkReport();
    if (study.space().parameters().isEmpty()) {
      throw Preflight.noParameters(study);
    }
    Set<String> known = new TreeSet<>(study.metrics().keySet());
    known.addAll(new Targets(session.tables(session.console()), study).metrics());
    for (String metric : scope.metrics()) {
      if (!known.isEmpty() && !known.contains(metric)) {
        throw study.error(
            key + ".metrics",
            metric + " is not a metric, or is held out.",
            Text.suggestion(metric, known) + "Name some of " + Text.list(known) + ".");
      }
    }
    Step last = scope.nroy() ? Step.REPORT : least;
    AnalysisBasis basis =
        new AnalysisBasis(
            session, scope, last == null ? null : Pipeline.prepare(session, last, null));
    basis.requireWave(key);
    return basis;
  }

  private void requireWave(String key) {
    Study study = session.study();
    int count = waves == null ? Loop.MAX_WAVES : waves.summary().waves().size();
    if (scope.wave() > count) {
      throw study.error(
          key + ".wave",
          Text.format(
              "there is no wave %d: the result has %s.", scope.wave(), Text.count(count, "wave")),
          Text.format("Give a number from 1 to %d.", count));
    }
    if (scope.nroy() && ready().regions().get(wave() - 1).isEmpty()) {
      throw study.error(
          key + ".within",
          Text.format("the NROY space is empty after wave %d.", wave()),
          "Work within the prior, or see the diagnosis that winnow match prints.");
    }
  }

  Pipeline.Ready ready() {
    return Objects.requireNonNull(waves);
  }

  /** Returns the wave that was asked for, or else the last. */
  int wave() {
    int last = waves == null ? session.study().waves().size() : waves.summary().waves().size();
    return scope.wave() > 0 ? scope.wave() : last;
  }

  /** Adds the settings, and all that the waves up to the chosen one give. */
  void describe(Fingerprint fingerprint) {
    fingerprint.add(scope, session.study().space(), session.study().seed());
    if (waves != null) {
      waves.summary().waves().stream()
          .limit(wave())
          .flatMap(one -> Stream.of("metrics", "emulators", "nroy").map(one.tables()::get))
          // Without the part of a folder's name that is new whenever it is remade.
          .forEach(
              table ->
                  fingerprint.add(table == null ? "" : table.replaceFirst("-\\w+/[^/]+$", "")));
    }
  }

  /** Returns the prior, with the NROY space if the waves have been matched and that is wanted. */
  Prior prior(boolean withNroy) {
    Space space = session.study().space();
    if (waves == null || !(withNroy || scope.nroy())) {
      return new Prior(space, null, new double[0][], false, List.of());
    }
    NroyRegion region = waves.regions().get(wave() - 1);
    double[][] sample = region.isEmpty() ? new double[0][] : region.points(space);
    return new Prior(space, waves.criteria().plan(wave()), sample, scope.nroy(), leads(space));
  }

  /** Returns the best points that the diagnosis found: the least implausible, and the best runs. */
  private List<double[]> leads(Space space) {
    Diagnosis diagnosis = ready().summary().waves().get(wave() - 1).diagnosis();
    if (diagnosis == null) {
      return List.of();
    }
    return Stream.concat(
            Stream.ofNullable(diagnosis.conflict()).map(Conflict::point),
            diagnosis.bestRuns().stream().map(RankedRun::parameters))
        .map(named -> space.toUnit(space.values(named::get)))
        .toList();
  }

  /** All that a task needs to make the {@link PriorDomain}. */
  record Prior(
      Space space,
      @Nullable ScreenPlan plan,
      double[][] sample,
      boolean binds,
      List<double[]> leads)
      implements Serializable {
    PriorDomain domain() {
      return new PriorDomain(
          space,
          plan == null ? null : new PriorDomain.Nroy(screen(0), sample, binds),
          plan != null && plan.avoidsFailures() ? plan::viable : null,
          leads);
    }

    /** Returns a test of points by all the waves but so many of the last. */
    Function<double[][], int[]> screen(int spared) {
      ScreenPlan waves = Objects.requireNonNull(plan);
      int last = waves.waves().size() - 1 - spared;
      double cutoff = waves.waves().get(last).rule().cutoff();
      ThreadLocal<PointScreen> probes =
          ThreadLocal.withInitial(() -> waves.apply(Screen::pointScreen));
      return points ->
          waves.apply(
              screen -> probes.get().keep(points, IntStream.range(0, points.length), last, cutoff));
    }
  }
}
