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
import java.util.Optional;
import java.util.Random;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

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
  private final long seed;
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
    this.seed = seed;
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
    int[] tuning = GpRuns.draw(runs.size(), isSparse() ? TUNING_MEMBERS : runs.size(), random);
    int[] voters = GpRuns.draw(spreads.length, TUNING_OUTPUTS, random);
    Covariance.Tuned tuned =
        tune(form, tuning, voters, null)
            .orElseThrow(
                () ->
                    new FitException(
                        "too few members differ for the sparse form; set sparse: false"));
    double[] noise = noise(tuned);
    // With the most informative members first, part-way sums bound the variance closely.
    int[] order = isSparse() ? distinct : informativeFirst(tuned.covariance(), distinct, noise);
    double[][] centres = isSparse() ? inducing(tuned.covariance(), noise) : new double[0][];
    GpRuns ordered = members.at(order);
    int[] placeOf = new int[members.size()];
    for (int i = 0; i < order.length; i++) {
      placeOf[order[i]] = i;
    }
    List<HeldOutErrors> errors =
        IntStream.range(0, spreads.length)
            .mapToObj(o -> new HeldOutErrors(ordered.outputs()[o], spreads[o].mean()))
            .toList();
    int[] foldOf = PointFolds.deal(runs.design(), seed);
    for (int fold : Arrays.stream(foldOf).distinct().toArray()) {
      int[] kept = Arrays.stream(tuning).filter(run -> foldOf[run] != fold).toArray();
      int[] held =
          IntStream.range(0, foldOf.length)
              .filter(run -> foldOf[run] == fold)
              .map(run -> placeOf[distinct[run]])
              .toArray();
      // With every other member alike there is nothing to tune on, and no tuning could foresee
      // these.
      Covariance.Tuned blind = tune(form, kept, voters, tuned).orElse(tuned);
      Conditioning conditioning = condition(blind, order, centres, false);
      errors.forEach(output -> output.leaveOut(held, conditioning, leastVariance(blind)));
    }
    Conditioning conditioning = condition(tuned, order, centres, form == Form.SHARED);
    int[] runOfMember = Arrays.stream(originals).map(original -> placeOf[original]).toArray();
    int chosen =
        options.mean() == Mean.STEPWISE && tuned.covariance() instanceof GeneralCovariance general
            ? general.terms().size() - 1
            : 0;
    double allowance = HeldOutErrors.allowance(runs.size(), tuned.count() + chosen);
    return errors.stream()
        .map(output -> output.fit(conditioning, leastVariance(tuned), allowance, runOfMember))
        .toList();
  }

  /** Returns the process variance against which a known noise is measured. */
  private double noiseUnit(Covariance.Tuned tuned) {
    return spreads[0].sd() * spreads[0].sd() * tuned.variance();
  }

  /** A process variance below the tuned one would shrink a known noise too. */
  private double leastVariance(Covariance.Tuned tuned) {
    return runs.isNoisy() ? noiseUnit(tuned) : 0;
  }

  private double[] noise(Covariance.Tuned tuned) {
    return Arrays.stream(members.noise()).map(sd -> sd * sd / noiseUnit(tuned)).toArray();
  }

  private boolean isSparse() {
    return runs.size() > Math.max(options.mostExact(), options.inducing());
  }

  private Conditioning condition(
      Covariance.Tuned tuned, int[] order, double[][] centres, boolean shared) throws FitException {
    Covariance covariance = tuned.covariance();
    double[] noise = noise(tuned);
    double[][] design = PointFolds.rows(members.design(), order);
    double[] diagonal =
        Arrays.stream(order).mapToDouble(m -> covariance.nugget() + noise[m]).toArray();
    try {
      if (covariance instanceof GeneralCovariance general) {
        return isSparse()
            ? Conditioning.Sparse.of(general, design, diagonal, centres, shared)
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

  /**
   * Tunes on some runs and outputs, unless those are all alike.
   *
   * @param whole the result for more runs, from which to start, if there is one
   */
  private Optional<Covariance.Tuned> tune(
      Form form, int[] places, int[] voters, Covariance.@Nullable Tuned whole) {
    double[][] outputs =
        Arrays.stream(voters)
            .mapToObj(
                o ->
                    Arrays.stream(GpRuns.pick(runs.outputs()[o], places))
                        .map(spreads[o]::standardise)
                        .toArray())
            .filter(values -> runs.isNoisy() || Arrays.stream(values).distinct().count() > 1)
            .toArray(double[][]::new);
    if (outputs.length == 0 || places.length == 0) {
      return Optional.empty();
    }
    GpRuns drawn = runs.at(places);
    DesignScaling frame = DesignScaling.of(runs.design());
    if (form == Form.MATERN) {
      MaternPosterior posterior = new MaternPosterior(frame, drawn.design(), outputs[0]);
      return Optional.of(whole == null ? posterior.maximise(random) : posterior.maximise(whole));
    }
    GpRuns sample =
        new GpRuns(drawn.design(), outputs, Vectors.scaled(drawn.noise(), 1 / spreads[0].sd()));
    int parameters = frame.parameters();
    List<RegressionTerm> terms =
        switch (options.mean()) {
          case ZERO -> List.of();
          case CONSTANT -> RegressionTerm.upTo(0, parameters);
          case LINEAR -> RegressionTerm.upTo(1, parameters);
          case QUADRATIC -> RegressionTerm.upTo(2, parameters);
          case STEPWISE -> Stepwise.select(frame.apply(sample.design()), outputs);
        };
    GeneralPosterior posterior =
        new GeneralPosterior(frame, KernelCode.of(options.kernel(), parameters), terms, sample);
    return Optional.of(whole == null ? posterior.maximise(random) : posterior.maximise(whole));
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
