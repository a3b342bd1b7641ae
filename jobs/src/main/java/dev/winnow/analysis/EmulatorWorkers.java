package dev.winnow.analysis;

import dev.winnow.console.Ticker;
import dev.winnow.covariance.ErrorCovariance;
import dev.winnow.diagnosis.OutputEvaluation;
import dev.winnow.engine.Engine;
import dev.winnow.metric.Target;
import dev.winnow.model.EmulatedModel;
import dev.winnow.posterior.PosteriorWorkers;
import dev.winnow.posterior.Problem;
import dev.winnow.stage.core.Session;
import dev.winnow.stage.match.SelectedEmulators;
import dev.winnow.stage.tables.EmulatorStore;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.apache.spark.broadcast.Broadcast;
import org.jspecify.annotations.Nullable;

/**
 * Runs a calibration on emulators: chains and starts as Spark tasks, and small batches on the
 * driver.
 */
final class EmulatorWorkers implements PosteriorWorkers, AutoCloseable {
  /** Points × outputs that cost less on the driver's own cores than a Spark job does. */
  private static final long CHEAP = 2_000_000;

  private static final int SLICE = 256;

  private final Session session;
  private final Parts parts;
  private final Broadcast<Parts> sent;
  private final Ticker ticker;

  /** What makes the problem, once in each Java process. */
  private static final class Parts implements Serializable {
    private static final long serialVersionUID = 1L;

    private final AnalysisBasis.Prior prior;
    private final SelectedEmulators selected;
    private final ErrorCovariance errors;
    private final boolean differentiate;
    private transient @Nullable Problem problem;

    Parts(
        AnalysisBasis.Prior prior,
        SelectedEmulators selected,
        ErrorCovariance errors,
        boolean differentiate) {
      this.errors = errors;
      this.prior = prior;
      this.selected = selected;
      this.differentiate = differentiate;
    }

    synchronized Problem problem() {
      if (problem == null) {
        List<Target> targets =
            selected.subjects().stream().map(one -> Objects.requireNonNull(one.target())).toList();
        problem =
            new Problem(
                    prior.domain(),
                    new EmulatedModel(
                        OutputEvaluation.Subject.facing(selected.subjects(), selected.keep()),
                        differentiate),
                    targets,
                    prior.screen(0))
                .with(errors);
      }
      return problem;
    }
  }

  EmulatorWorkers(
      Session session,
      AnalysisBasis.Prior prior,
      SelectedEmulators selected,
      ErrorCovariance errors) {
    this.session = session;
    parts =
        new Parts(
            prior, selected, errors, 4 * selected.bytes() <= EmulatorStore.allowance(session));
    sent = session.engine().broadcast(parts);
    ticker = new Ticker(session.console(), "calibrate");
  }

  @Override
  public Problem problem() {
    return parts.problem();
  }

  @Override
  public <R> List<R> each(String unit, int count, Job<R> job) {
    Broadcast<Parts> shared = sent;
    return session
        .engine()
        .map(
            new Engine.Meter<Integer>("calibrate", unit, index -> 1),
            IntStream.range(0, count).boxed().toList(),
            index -> job.run(shared.value().problem(), index));
  }

  @Override
  public double[] logLikelihoods(double[][] points) {
    boolean cheap = (long) points.length * problem().targets().size() <= CHEAP;
    List<double[][]> slices =
        Engine.divide(
                List.of(points), cheap ? points.length / SLICE : 2L * session.engine().cores())
            .stream()
            .map(some -> some.toArray(double[][]::new))
            .toList();
    Broadcast<Parts> shared = sent;
    List<double[]> found =
        cheap
            ? slices.parallelStream().map(problem()::logLikelihoods).toList()
            : session
                .engine()
                .map(
                    new Engine.Meter<double[][]>("calibrate", "point", some -> some.length),
                    slices,
                    some -> shared.value().problem().logLikelihoods(some));
    return found.stream().flatMapToDouble(Arrays::stream).toArray();
  }

  @Override
  public void tell(String progress) {
    ticker.tell(progress);
  }

  @Override
  public void close() {
    sent.destroy();
  }
}
