package dev.winnow.posterior;

import dev.winnow.covariance.ErrorCovariance;
import dev.winnow.metric.Target;
import dev.winnow.model.AnalysisResult;
import dev.winnow.model.InMemoryTable;
import dev.winnow.model.Model;
import dev.winnow.model.PriorDomain;
import dev.winnow.model.WeightedSummary;
import dev.winnow.numeric.SeededRandom;
import dev.winnow.numeric.Vectors;
import dev.winnow.parquet.Schema;
import dev.winnow.space.Parameter;
import dev.winnow.space.Space;
import dev.winnow.study.CalibrationSettings;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A weighted sample on the unit scale, with what else its method found.
 *
 * @param predictor what predicts the outputs at these points at no further cost
 */
public record Posterior(
    double[][] points, double[] weights, Model predictor, AnalysisResult found) {
  public static final String TABLE = "posterior";

  private static final int PRIOR_DRAWS = 10_000;
  private static final int PREDICTED = 500;

  /** Gives the points equal weights. */
  static Posterior of(double[][] points, Model predictor, AnalysisResult found) {
    return new Posterior(
        points, Vectors.filled(points.length, 1.0 / points.length), predictor, found);
  }

  /** Runs the method that the settings name, and adds the tables that all methods have. */
  public static Posterior find(
      CalibrationSettings settings, PosteriorWorkers workers, List<String> streams, long seed) {
    SamplerType type = SamplerType.of(settings);
    type.check(workers.problem().errors());
    Posterior posterior = type.create(new Sampler.Inputs(settings, workers, streams, seed)).run();
    posterior.describe(workers.problem(), seed);
    return posterior;
  }

  /** Returns so many points of equal weight, or as many as there are. */
  public double[][] thinned(int most, long seed) {
    return PriorDomain.rows(
        points, new SeededRandom(seed, "thin").resample(weights, Math.min(most, points.length)));
  }

  /** Returns the spread of the physical values of the parameter at a coordinate. */
  public WeightedSummary marginal(Space space, int p) {
    return WeightedSummary.of(physical(space.tuned().get(p), points, p), weights);
  }

  private static double[] physical(Parameter parameter, double[][] rows, int p) {
    return Arrays.stream(rows).mapToDouble(row -> parameter.fromUnit(row[p])).toArray();
  }

  private void describe(Problem problem, long seed) {
    Space space = problem.domain().space();
    String weight = space.names().contains("weight") ? "sample_weight" : "weight";
    Schema schema =
        InMemoryTable.of(TABLE, "", "", "")
            .withParameters(space)
            .schema()
            .with(Schema.Kind.NUMBER, weight);
    InMemoryTable sample = found.add(new InMemoryTable(TABLE, schema, new ArrayList<>()));
    for (int i = 0; i < points.length; i++) {
      sample.add(space.cells(space.fromUnit(points[i])), weights[i]);
    }
    double[][] prior = problem.domain().draw(PRIOR_DRAWS, new SeededRandom(seed, "prior"));
    addMarginals(space, problem.parameters(), prior);
    Comparison.add(
        found,
        "fit",
        addDiscrepancies(problem),
        predictor.predict(thinned(PREDICTED, seed)),
        metric -> false);
  }

  /** Adds the table of learnt discrepancies, and returns the targets with errors of those sizes. */
  private List<Target> addDiscrepancies(Problem problem) {
    List<ErrorCovariance.Learnt> learnt = problem.errors().learnt();
    if (learnt.isEmpty()) {
      return problem.targets();
    }
    InMemoryTable table =
        found.add(InMemoryTable.of("discrepancies", "metric", "", WeightedSummary.COLUMNS));
    double[] sizes = new double[learnt.size()];
    for (int s = 0; s < sizes.length; s++) {
      WeightedSummary band = marginal(problem.domain().space(), problem.parameters() + s);
      table.add(learnt.get(s).metric(), band.cells());
      sizes[s] = Math.hypot(band.mean(), band.sd());
    }
    found
        .cautions()
        .add(
            "A discrepancy that is shaped like a parameter's effect cannot be told from it, and"
                + " shifts that parameter unseen.");
    double[] variances = problem.errors().variances(sizes);
    return IntStream.range(0, variances.length)
        .mapToObj(
            o ->
                new Target(
                    problem.targets().get(o).id(),
                    problem.targets().get(o).accepted(),
                    Math.sqrt(variances[o])))
        .toList();
  }

  /** Choices have no mean or quantile, so their shares have a table of their own. */
  private void addMarginals(Space space, int parameters, double[][] prior) {
    InMemoryTable marginals =
        found.add(InMemoryTable.of("marginals", "parameter of", "", WeightedSummary.COLUMNS));
    InMemoryTable histograms =
        found.add(InMemoryTable.of("histograms", "parameter of", "", "from to share"));
    InMemoryTable choices =
        InMemoryTable.of("posterior-choices", "parameter of choice", "", "share");
    double[] even = Vectors.filled(prior.length, 1.0 / prior.length);
    List<Parameter> tuned = space.tuned().subList(0, parameters);
    List<WeightedSummary> bands =
        IntStream.range(0, tuned.size()).parallel().mapToObj(p -> marginal(space, p)).toList();
    for (int p = 0; p < tuned.size(); p++) {
      Parameter one = tuned.get(p);
      if (one.unordered()) {
        one.shares(physical(one, prior, p), even)
            .forEach((choice, share) -> choices.add(one.name(), "prior", choice, share));
        one.shares(physical(one, points, p), weights)
            .forEach((choice, share) -> choices.add(one.name(), TABLE, choice, share));
      } else {
        marginals.add(one.name(), "prior", WeightedSummary.of(physical(one, prior, p)).cells());
        marginals.add(one.name(), TABLE, bands.get(p).cells());
        Histogram.add(histograms, one, p, "prior", prior, even);
        Histogram.add(histograms, one, p, TABLE, points, weights);
      }
    }
    if (!choices.rows().isEmpty()) {
      found.add(choices);
    }
  }
}
