package dev.winnow.emulator.gp;

import dev.winnow.emulator.EnsembleChecks;
import dev.winnow.emulator.Fit;
import dev.winnow.emulator.FitException;
import dev.winnow.emulator.PointFolds;
import dev.winnow.numeric.Cholesky;
import dev.winnow.numeric.Vectors;
import dev.winnow.study.GpOptions;
import dev.winnow.study.GpOptions.Mean;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;

/**
 * Tunes one set of hyperparameters, and conditions on the members every output that shares them.
 */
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

  /** Which code evaluates the covariance, and so how the emulators are stored. */
  enum Form {
    /** The default kernel and mean on one output, exact and with no known noise: the fastest. */
    MATERN,
    GENERAL,
    /** As general, with the basis stored once for all the outputs. */
    SHARED
  }

  static int fewestMembers(int parameters) {
    return Math.max(5, parameters + 2);
  }

  /** Takes outputs none of which is constant, and only one if the noise is known. */
  GpFitter(GpOptions options, GpRuns members, long seed) throws FitException {
    this.options = options;
    this.members = members;
    originals = members.originals();
    distinct = Arrays.stream(originals).distinct().toArray();
    runs = members.at(distinct);
    random = new Random(seed);
    EnsembleChecks.requireEnough(
        runs.size(), "distinct members", fewestMembers(runs.design()[0].length));
    spreads = Arrays.stream(runs.outputs()).map(this::spread).toArray(Standardisation[]::new);
    for (Standardisation spread : spreads) {
      EnsembleChecks.requireModerate(spread.sd());
    }
  }

  /** Returns a fit for each output. */
  List<Fit> fits(Form form) throws FitException {
    Covariance.Tuned tuned = tune(form, isSparse() ? TUNING_MEMBERS : runs.size());
    double noiseUnit = spreads[0].sd() * spreads[0].sd() * tuned.variance();
    double[] noise = Arrays.stream(members.noise()).map(sd -> sd * sd / noiseUnit).toArray();
    Covariance covariance = tuned.covariance();
    // With the most informative members first, part-way sums bound the variance closely.
    int[] order = isSparse() ? distinct : informativeFirst(covariance, distinct, noise);
    GpRuns ordered = members.at(order);
    int[] placeOf = new int[members.size()];
    for (int i = 0; i < order.length; i++) {
      placeOf[order[i]] = i;
    }
    int chosen =
        options.mean() == Mean.STEPWISE && covariance instanceof GeneralCovariance general
            ? general.terms().size() - 1
            : 0;
    VarianceCalibration calibration =
        new VarianceCalibration(
            condition(covariance, order, noise, form == Form.SHARED),
            runs.isNoisy() ? noiseUnit : 0,
            VarianceCalibration.allowance(runs.size(), tuned.count() + chosen),
            Arrays.stream(originals).map(original -> placeOf[original]).toArray());
    return IntStream.range(0, spreads.length)
        .mapToObj(o -> calibration.fit(ordered.outputs()[o], spreads[o].mean()))
        .toList();
  }

  private boolean isSparse() {
    return runs.size() > Math.max(options.mostExact(), options.inducing());
  }

  private Conditioning condition(Covariance covariance, int[] order, double[] noise, boolean shared)
      throws FitException {
    double[][] design = PointFolds.rows(members.design(), order);
    double[] diagonal =
        Arrays.stream(order).mapToDouble(m -> covariance.nugget() + noise[m]).toArray();
    try {
      if (covariance instanceof GeneralCovariance general) {
        return isSparse()
            ? Conditioning.Sparse.of(general, design, diagonal, inducing(general, noise), shared)
            : Conditioning.Exact.of(general, design, diagonal, shared);
      }
      return Conditioning.Matern.of((MaternCovariance) covariance, design);
    } catch (Basis.Singular e) {
      throw new FitException("its covariance matrix is singular; try another kernel");
    }
  }

  private Standardisation spread(double[] values) {
    Standardisation own =
        options.mean() == Mean.ZERO
            ? new Standardisation(0, Math.sqrt(Vectors.dot(values, values) / values.length))
            : Standardisation.of(values);
    // The least noise gives a size to values that are all equal; the greatest may be an outlier's.
    double noise = Arrays.stream(runs.noise()).filter(sd -> sd > 0).min().orElse(0);
    return new Standardisation(own.mean(), StrictMath.hypot(own.sd(), noise));
  }

  private Covariance.Tuned tune(Form form, int most) throws FitException {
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
    if (form == Form.MATERN) {
      return new MaternPosterior(runs.design(), outputs[0]).maximise(random);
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
    return new GeneralPosterior(frame, KernelCode.of(options.kernel(), parameters), terms, sample)
        .maximise(random);
  }

  private double[][] inducing(Covariance covariance, double[] noise) {
    int[] drawn =
        Arrays.stream(GpRuns.draw(distinct.length, CHOICE * options.inducing(), random))
            .map(i -> distinct[i])
            .toArray();
    return Arrays.stream(informativeFirst(covariance, drawn, noise))
        .limit(options.inducing())
        .mapToObj(member -> members.design()[member])
        .toArray(double[][]::new);
  }

  /** Orders members so that each is the one that those before it predict worst. */
  private int[] informativeFirst(Covariance covariance, int[] chosen, double[] noise) {
    double[][] matrix =
        covariance.among(
            PointFolds.rows(members.design(), chosen), Arrays.stream(noise).min().orElseThrow());
    return Arrays.stream(Cholesky.pivotOrder(matrix)).map(i -> chosen[i]).toArray();
  }
}
