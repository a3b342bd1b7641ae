package dev.winnow.emulator.gp;

import dev.winnow.emulator.Fit;
import dev.winnow.emulator.FitException;
import dev.winnow.numeric.Cholesky;
import dev.winnow.numeric.Vectors;
import dev.winnow.study.GpOptions;
import dev.winnow.study.GpOptions.Mean;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;

/** The fitting of one set of hyperparameters, and then of every output that has them. */
final class GpFitter {
  /** The sparse form tunes its hyperparameters on this many members, drawn at random. */
  private static final int TUNING_MEMBERS = 400;

  /** No more outputs than this have a say in the hyperparameters. */
  private static final int TUNING_OUTPUTS = 256;

  /** Inducing points are chosen from this many times their number of members. */
  private static final int CHOICE = 4;

  private final GpOptions options;
  private final GpRuns members;
  private final int[] originals;
  private final int[] distinct;
  private final GpRuns runs;
  private final Standardisation[] spreads;
  private final Random random;

  /** Takes outputs none of which is constant, and only one if the noise is known. */
  GpFitter(GpOptions options, GpRuns members, long seed) throws FitException {
    this.options = options;
    this.members = members;
    originals = members.originals();
    distinct = Arrays.stream(originals).distinct().toArray();
    runs = members.at(distinct);
    random = new Random(seed);
    new GaussianProcessTrainer()
        .requireEnough(runs.size(), "distinct members", runs.design()[0].length);
    spreads = Arrays.stream(runs.outputs()).map(this::spread).toArray(Standardisation[]::new);
    for (Standardisation spread : spreads) {
      GaussianProcessTrainer.requireModerate(spread);
    }
  }

  /** Returns a fit for each output; {@code shared} says whether their basis is stored apart. */
  List<Fit> fits(boolean shared) throws FitException {
    boolean sparse = runs.size() > Math.max(options.mostExact(), options.inducing());
    HyperparameterPosterior.Fitted fitted = tune(sparse ? TUNING_MEMBERS : runs.size());
    Prior prior = fitted.prior();
    double noiseUnit = spreads[0].sd() * spreads[0].sd() * fitted.variance();
    double[] diagonal =
        Arrays.stream(members.noise()).map(sd -> prior.nugget() + sd * sd / noiseUnit).toArray();

    // With the most informative members first, part-way sums bound the variance closely.
    int[] order = sparse ? distinct : informativeFirst(prior, distinct, diagonal);
    GpRuns ordered = members.at(order);
    double[] own = GpRuns.pick(diagonal, order);
    Conditioning conditioning;
    try {
      conditioning =
          sparse
              ? Conditioning.Sparse.of(prior, ordered.design(), own, inducing(prior, diagonal))
              : Conditioning.Exact.of(prior, ordered.design(), own);
    } catch (Basis.Singular e) {
      throw new FitException("its covariance matrix is singular; try another kernel");
    }
    int[] placeOf = new int[members.size()];
    for (int i = 0; i < order.length; i++) {
      placeOf[order[i]] = i;
    }
    int chosen = options.mean() == Mean.STEPWISE ? prior.terms().size() - 1 : 0;
    VarianceCalibration calibration =
        new VarianceCalibration(
            conditioning,
            shared,
            runs.isNoisy() ? noiseUnit : 0,
            GaussianProcessTrainer.allowance(runs.size(), fitted.count() + chosen),
            Arrays.stream(originals).map(original -> placeOf[original]).toArray());
    return IntStream.range(0, spreads.length)
        .mapToObj(o -> calibration.fit(ordered.outputs()[o], spreads[o].mean()))
        .toList();
  }

  private Standardisation spread(double[] values) {
    double offset = options.mean() == Mean.ZERO ? 0 : Standardisation.of(values).mean();
    double[] anomalies = Arrays.stream(values).map(y -> y - offset).toArray();
    // The least noise gives a size to values that are all equal; the greatest may be an outlier's.
    double noise = Arrays.stream(runs.noise()).filter(sd -> sd > 0).min().orElse(0);
    return new Standardisation(
        offset, Math.sqrt(Vectors.dot(anomalies, anomalies) / values.length + noise * noise));
  }

  private HyperparameterPosterior.Fitted tune(int most) throws FitException {
    int[] places = GpRuns.draw(runs.size(), most, random);
    double[][] outputs =
        Arrays.stream(GpRuns.draw(spreads.length, TUNING_OUTPUTS, random))
            .mapToObj(
                o ->
                    Arrays.stream(GpRuns.pick(runs.outputs()[o], places))
                        .map(spreads[o]::standardise)
                        .toArray())
            .filter(values -> runs.isNoisy() || Vectors.dot(values, values) > 0)
            .toArray(double[][]::new);
    if (outputs.length == 0) {
      throw new FitException("too few members differ for the sparse form; set sparse: false");
    }
    GpRuns drawn = runs.at(places);
    GpRuns sample =
        new GpRuns(drawn.design(), outputs, Vectors.scaled(drawn.noise(), 1 / spreads[0].sd()));
    DesignScaling frame = DesignScaling.of(runs.design());
    int parameters = frame.parameters();
    List<RegressionTerm> terms =
        switch (options.mean()) {
          case ZERO -> List.of();
          case CONSTANT -> RegressionTerm.upTo(0, parameters);
          case LINEAR -> RegressionTerm.upTo(1, parameters);
          case QUADRATIC -> RegressionTerm.upTo(2, parameters);
          case STEPWISE -> Stepwise.select(frame.apply(sample.design()), outputs);
        };
    return new HyperparameterPosterior(
            frame, KernelCode.of(options.kernel(), parameters), terms, sample)
        .maximise(random);
  }

  private double[][] inducing(Prior prior, double[] diagonal) {
    int[] drawn =
        Arrays.stream(GpRuns.draw(distinct.length, CHOICE * options.inducing(), random))
            .map(i -> distinct[i])
            .toArray();
    return Arrays.stream(informativeFirst(prior, drawn, diagonal))
        .limit(options.inducing())
        .mapToObj(member -> members.design()[member])
        .toArray(double[][]::new);
  }

  /** Orders members so that each is the one that those before it predict worst. */
  private int[] informativeFirst(Prior prior, int[] chosen, double[] diagonal) {
    double[][] design =
        Arrays.stream(chosen).mapToObj(member -> members.design()[member]).toArray(double[][]::new);
    double least = Arrays.stream(diagonal).min().orElseThrow();
    double[][] matrix =
        Triangles.addDiagonal(prior.among(design), Vectors.filled(chosen.length, least));
    return Arrays.stream(Cholesky.pivotOrder(matrix)).map(i -> chosen[i]).toArray();
  }
}
