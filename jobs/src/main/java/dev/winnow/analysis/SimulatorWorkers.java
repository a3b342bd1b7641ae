package dev.winnow.analysis;

import dev.winnow.base.Text;
import dev.winnow.console.Ticker;
import dev.winnow.covariance.ErrorCovariance;
import dev.winnow.match.JointTest;
import dev.winnow.match.Risk;
import dev.winnow.match.Rule;
import dev.winnow.metric.Target;
import dev.winnow.model.Lockstep;
import dev.winnow.model.Model;
import dev.winnow.model.PriorDomain;
import dev.winnow.posterior.PosteriorWorkers;
import dev.winnow.posterior.Problem;
import dev.winnow.stage.core.Session;
import dev.winnow.study.MatchRule;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;

/**
 * Runs a calibration on the simulator: its searches stay on the driver, and send their model runs
 * to Spark together.
 */
record SimulatorWorkers(Problem problem, Ticker ticker) implements PosteriorWorkers {
  static SimulatorWorkers of(
      Session session, PriorDomain domain, LiveModel model, DirectPlan plan) {
    List<Target> targets = plan.targetsOf(model);
    MatchRule asked = plan.wave().rule();
    ErrorCovariance errors = plan.errorsOf(model);
    int allowed = asked.allowed(targets.size());
    // With no emulator, the stated errors are all that can lose the truth. Two tests share the
    // risk.
    double cutoff =
        asked.risk() > 0
            ? Risk.cutoffOfStatedErrors(
                targets.size(), allowed, asked.risk() / (asked.joint() ? 2 : 1))
            : asked.cutoff();
    JointTest joint = asked.joint() ? new JointTest(errors, 1) : null;
    return new SimulatorWorkers(
        Problem.screenedBy(new Rule(cutoff, allowed), joint, domain, model, targets).with(errors),
        new Ticker(session.console(), "calibrate"));
  }

  @Override
  public boolean isCostly() {
    return true;
  }

  @Override
  public <R> List<R> each(String unit, int count, Job<R> job) {
    AtomicLong runs = new AtomicLong();
    Model counted =
        points -> {
          tell(Text.count(runs.getAndAdd(points.length), "run") + " so far");
          return problem.model().predict(points);
        };
    return Lockstep.run(counted, count, (model, index) -> job.run(problem.with(model), index));
  }

  @Override
  public void tell(String progress) {
    ticker.tell(progress);
  }
}
