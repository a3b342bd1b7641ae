package dev.winnow.analysis;

import dev.winnow.base.Text;
import dev.winnow.console.Ticker;
import dev.winnow.match.Rule;
import dev.winnow.metric.Target;
import dev.winnow.model.Lockstep;
import dev.winnow.model.Model;
import dev.winnow.model.PriorDomain;
import dev.winnow.posterior.PosteriorWorkers;
import dev.winnow.posterior.Problem;
import dev.winnow.stage.core.Session;
import dev.winnow.study.Wave;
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
    Wave wave = plan.wave();
    Rule rule = Rule.of(wave.cutoff(), wave.tau(), wave.tolerance(), targets.size());
    return new SimulatorWorkers(
        Problem.screenedBy(rule, domain, model, targets),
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
