package dev.winnow.emulator.gp;

import dev.winnow.emulator.ConstantEmulator;
import dev.winnow.emulator.Fit;
import dev.winnow.emulator.FitException;
import dev.winnow.emulator.JointTrainer;
import dev.winnow.emulator.Trainer;
import dev.winnow.metric.OutputLattice;
import dev.winnow.study.GpOptions;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Trains Gaussian processes with any settings, singly or with shared hyperparameters. */
record GeneralTrainer(GpOptions options) implements Trainer, JointTrainer {
  private static final GaussianProcessTrainer DEFAULT = new GaussianProcessTrainer();

  @Override
  public int fewestMembers(int parameters) {
    return DEFAULT.fewestMembers(parameters);
  }

  @Override
  public Fit train(double[][] x, double[] y, long seed) throws FitException {
    boolean usual =
        options.kernel().equals(GpOptions.DEFAULT.kernel())
            && options.mean() == GpOptions.DEFAULT.mean()
            && y.length <= options.mostExact();
    return usual ? DEFAULT.train(x, y, seed) : train(x, y, new double[y.length], seed);
  }

  @Override
  public Fit train(double[][] x, double[] y, double[] noise, long seed) throws FitException {
    if (noise.length != y.length
        || !Arrays.stream(noise).allMatch(sd -> sd >= 0 && Double.isFinite(sd * sd))) {
      throw new FitException("a member's noise is negative, missing or not finite");
    }
    return fits(new GpRuns(x, new double[][] {y}, noise), false, seed).get(0);
  }

  @Override
  public List<Fit> train(double[][] x, double[][] y, OutputLattice lattice, long seed)
      throws FitException {
    return fits(new GpRuns(x, y, new double[x.length]), true, seed);
  }

  private List<Fit> fits(GpRuns runs, boolean shared, long seed) throws FitException {
    DEFAULT.requireEnough(runs.size(), "members", runs.size() == 0 ? 0 : runs.design()[0].length);
    if (!Arrays.stream(runs.outputs()).flatMapToDouble(Arrays::stream).allMatch(Double::isFinite)) {
      throw new FitException("a member's value is not a finite number");
    }
    double[][] varying =
        Arrays.stream(runs.outputs()).filter(y -> varies(y, runs)).toArray(double[][]::new);
    List<Fit> trained =
        varying.length == 0
            ? List.of()
            : new GpFitter(options, new GpRuns(runs.design(), varying, runs.noise()), seed)
                .fits(shared);
    List<Fit> fits = new ArrayList<>();
    int next = 0;
    for (double[] y : runs.outputs()) {
      fits.add(
          varies(y, runs)
              ? trained.get(next++)
              : new Fit(new ConstantEmulator(y[0]), y.clone(), new double[y.length]));
    }
    return fits;
  }

  private static boolean varies(double[] y, GpRuns runs) {
    return runs.isNoisy() || Arrays.stream(y).anyMatch(value -> value != y[0]);
  }
}
