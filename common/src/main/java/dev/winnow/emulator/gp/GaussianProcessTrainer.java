package dev.winnow.emulator.gp;

import dev.winnow.emulator.ConstantEmulator;
import dev.winnow.emulator.EnsembleChecks;
import dev.winnow.emulator.Fit;
import dev.winnow.emulator.FitException;
import dev.winnow.emulator.JointTrainer;
import dev.winnow.emulator.Trainer;
import dev.winnow.metric.OutputLattice;
import dev.winnow.study.GpOptions;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Trains every Gaussian process: with any settings, singly or with shared hyperparameters. */
public record GaussianProcessTrainer(GpOptions options) implements Trainer, JointTrainer {
  /** Takes the default settings. */
  public GaussianProcessTrainer() {
    this(GpOptions.DEFAULT);
  }

  @Override
  public int fewestMembers(int parameters) {
    return GpFitter.fewestMembers(parameters);
  }

  @Override
  public Fit train(double[][] x, double[] y, long seed) throws FitException {
    boolean isDefault =
        options.kernel().equals(GpOptions.DEFAULT.kernel())
            && options.mean() == GpOptions.DEFAULT.mean()
            && y.length <= options.mostExact();
    GpRuns runs = new GpRuns(x, new double[][] {y}, new double[y.length]);
    return fits(runs, isDefault ? GpFitter.Form.MATERN : GpFitter.Form.GENERAL, seed).get(0);
  }

  @Override
  public Fit train(double[][] x, double[] y, double[] noise, long seed) throws FitException {
    if (noise.length != y.length
        || !Arrays.stream(noise).allMatch(sd -> sd >= 0 && Double.isFinite(sd * sd))) {
      throw new FitException("a member's noise is negative, missing or not finite");
    }
    return fits(new GpRuns(x, new double[][] {y}, noise), GpFitter.Form.GENERAL, seed).get(0);
  }

  @Override
  public List<Fit> train(double[][] x, double[][] y, OutputLattice lattice, long seed)
      throws FitException {
    return fits(new GpRuns(x, y, new double[x.length]), GpFitter.Form.SHARED, seed);
  }

  private List<Fit> fits(GpRuns runs, GpFitter.Form form, long seed) throws FitException {
    int parameters = runs.size() == 0 ? 0 : runs.design()[0].length;
    EnsembleChecks.requireEnough(runs.size(), "members", fewestMembers(parameters));
    for (double[] output : runs.outputs()) {
      EnsembleChecks.requireFinite(output);
    }
    double[][] varying =
        Arrays.stream(runs.outputs()).filter(y -> varies(y, runs)).toArray(double[][]::new);
    List<Fit> trained =
        varying.length == 0
            ? List.of()
            : new GpFitter(options, new GpRuns(runs.design(), varying, runs.noise()), seed)
                .fits(form);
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
