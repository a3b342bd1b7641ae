package dev.winnow.posterior;

import java.io.Serializable;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Runs a sampler's likelihoods and independent jobs, in this process or on Spark. The way in which
 * it is shared out changes no result.
 */
public interface PosteriorWorkers {
  /** One of several independent pieces of work, such as a chain. It may be sent elsewhere. */
  interface Job<R> extends Serializable {
    R run(Problem problem, int index);
  }

  Problem problem();

  /** Returns whether each point costs a run of the user's model. */
  default boolean isCostly() {
    return false;
  }

  /** Returns the results of the jobs with indices from 0; the unit is what the user calls one. */
  default <R> List<R> each(String unit, int count, Job<R> job) {
    return IntStream.range(0, count).mapToObj(index -> job.run(problem(), index)).toList();
  }

  default double[] logLikelihoods(double[][] points) {
    return problem().logLikelihoods(points);
  }

  /** Says how far a long method has come. */
  default void tell(String progress) {}
}
