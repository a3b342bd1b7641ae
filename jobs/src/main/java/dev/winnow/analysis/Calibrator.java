package dev.winnow.analysis;

import dev.winnow.base.Text;
import dev.winnow.covariance.ErrorCovariance;
import dev.winnow.diagnosis.OutputEvaluation;
import dev.winnow.model.AnalysisResult;
import dev.winnow.model.Model;
import dev.winnow.model.PriorDomain;
import dev.winnow.posterior.Comparison;
import dev.winnow.posterior.Posterior;
import dev.winnow.posterior.PosteriorWorkers;
import dev.winnow.posterior.SamplerType;
import dev.winnow.stage.core.AnalysisStage;
import dev.winnow.stage.core.Session;
import dev.winnow.stage.core.Step;
import dev.winnow.stage.match.OutputEvaluationJob;
import dev.winnow.stage.match.SelectedEmulators;
import dev.winnow.stage.match.TrainedWaves;
import dev.winnow.study.AnalysisScope;
import dev.winnow.study.CalibrationSettings;
import dev.winnow.study.Study;
import dev.winnow.workspace.Summary;
import java.util.List;
import java.util.Optional;

/** Finds a posterior by the study's method, on its emulators or its simulator. */
public final class Calibrator {
  private static final String KEY = "calibrate";

  private final Session session;
  private final Study study;
  private final CalibrationSettings settings;
  private final AnalysisBasis basis;

  private Calibrator(Session session, CalibrationSettings settings, AnalysisBasis basis) {
    this.session = session;
    this.study = session.study();
    this.settings = settings;
    this.basis = basis;
  }

  /** Runs whatever is out of date, and returns the summary, whose last analysis is this one. */
  public static Summary run(Session session) {
    Study study = session.study();
    CalibrationSettings settings = study.analyses().calibration();
    AnalysisScope scope = settings.scope();
    SamplerType.of(settings).check(study, scope.simulator());
    if (SamplerType.of(settings) == SamplerType.ABC
        && !scope.simulator()
        && !scope.metrics().isEmpty()) {
      throw study.error(
          KEY + ".metrics",
          "abc on emulators takes the waves' own screen, with all its metrics.",
          "Remove this, or list metrics in the waves.");
    }
    AnalysisBasis basis =
        AnalysisBasis.prepare(session, KEY, scope, scope.simulator() ? null : Step.REPORT);
    return new Calibrator(session, settings, basis).publish();
  }

  private Summary publish() {
    AnalysisScope scope = settings.scope();
    DirectPlan plan = scope.simulator() ? new DirectPlan(session, study, scope, true) : null;
    Optional.ofNullable(plan).ifPresent(DirectPlan::reportEarlierRuns);
    AnalysisStage stage =
        new AnalysisStage(
            Step.CALIBRATE,
            fingerprint -> {
              basis.describe(fingerprint.add(settings, study.memory()));
              Optional.ofNullable(plan).ifPresent(own -> own.describe(fingerprint));
              if (plan == null && !untargeted().isEmpty()) {
                fingerprint.add("with forecasts");
              }
            },
            () -> plan == null ? onEmulators() : onSimulator(plan));
    return stage.publish(session, settings.method(), scope.model(), scope.nroy(), basis.wave());
  }

  private OutputEvaluationJob outputs() {
    return new OutputEvaluationJob(session, basis.ready().criteria());
  }

  private List<OutputEvaluation.Subject> untargeted() {
    return outputs().subjects(basis.wave()).stream().filter(one -> one.target() == null).toList();
  }

  private AnalysisResult onEmulators() {
    TrainedWaves criteria = basis.ready().criteria();
    List<OutputEvaluation.Subject> subjects =
        outputs().subjects(basis.wave()).stream()
            .filter(one -> one.target() != null && settings.scope().uses(one.id().metric()))
            .toList();
    if (subjects.isEmpty()) {
      throw study.error(
          KEY + ".metrics",
          "none of these metrics has a target and an emulator in use.",
          "Name others, or another wave.");
    }
    AnalysisBasis.Prior prior = basis.prior(true);
    ErrorCovariance errors = criteria.errors(subjects);
    try (EmulatorWorkers workers =
        new EmulatorWorkers(session, prior, SelectedEmulators.of(criteria, subjects), errors)) {
      Posterior posterior = find(workers);
      double[][] some =
          Model.first(study.space().dimensions(), posterior.thinned(2000, study.seed()));
      AnalysisResult found = posterior.found();
      Comparison.addForecasts(
          found.table("fit"), outputs().forecasts(basis.wave(), untargeted(), some));
      found.figure("shared_modes", errors.modes() > 0 ? errors.modes() : Double.NaN);
      found.figure("in_nroy", (double) prior.screen(0).apply(some).length / some.length);
      double beyond =
          basis.wave() == 1 ? 0 : 1 - (double) prior.screen(1).apply(some).length / some.length;
      if (beyond > 0.2) {
        found
            .cautions()
            .add(
                Text.format(
                    "Earlier waves rule out %s of the sample, and wave %d's emulators were not"
                        + " trained there. Use --within nroy, or an earlier --wave.",
                    Text.share(beyond), basis.wave()));
      }
      return found;
    }
  }

  private AnalysisResult onSimulator(DirectPlan plan) {
    plan.targets().checkErrors();
    PriorDomain domain = basis.prior(false).domain();
    try (LiveModel model = plan.open(domain)) {
      plan.targetsOf(model).forEach(plan.targets()::requireError);
      AnalysisResult found = find(SimulatorWorkers.of(session, domain, model, plan)).found();
      model.report(found);
      return found;
    }
  }

  private Posterior find(PosteriorWorkers workers) {
    long start = System.nanoTime();
    List<String> streams =
        workers.problem().targets().stream().map(target -> stream(target.id().metric())).toList();
    Posterior posterior = Posterior.find(settings, workers, streams, study.seed());
    posterior.found().figure("outputs", streams.size());
    posterior.found().figure("seconds", Math.round((System.nanoTime() - start) / 1e6) / 1e3);
    return posterior;
  }

  /** A metric's data stream is its observation set; one that has none is a stream itself. */
  private String stream(String metric) {
    List<String> sets =
        study.setsOf(List.of(metric)).stream().filter(set -> !study.set(set).modelOnly()).toList();
    return sets.isEmpty() ? metric : String.join(" + ", sets);
  }
}
