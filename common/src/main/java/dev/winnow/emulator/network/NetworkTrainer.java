package dev.winnow.emulator.network;

import dev.winnow.emulator.DistinctMembers;
import dev.winnow.emulator.ErrorScale;
import dev.winnow.emulator.Fit;
import dev.winnow.emulator.FitException;
import dev.winnow.emulator.JointTrainer;
import dev.winnow.emulator.PointFolds;
import dev.winnow.metric.OutputLattice;
import dev.winnow.study.FamilyOptions;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Trains one decoder for a field, and five more on folds to calibrate each output's variance. */
public record NetworkTrainer(FamilyOptions options) implements JointTrainer {
  /** One for each fold. */
  public static final int FEWEST_MEMBERS = 5;

  /** Keeps a rough variance positive without dropout. */
  private static final double LEAST_RESIDUAL = 1e-12;

  @Override
  public List<Fit> train(double[][] x, double[][] y, OutputLattice lattice, long seed)
      throws FitException {
    List<DistinctMembers> outputs = new ArrayList<>();
    boolean[] varies = new boolean[y.length];
    for (int o = 0; o < y.length; o++) {
      outputs.add(DistinctMembers.checked(x, y[o], FEWEST_MEMBERS));
      varies[o] = !outputs.get(o).isConstant();
    }
    int[] varying = IntStream.range(0, y.length).filter(o -> varies[o]).toArray();
    if (varying.length == 0) {
      return outputs.stream().map(DistinctMembers::constantFit).toList();
    }
    FlatLattice canvas = FlatLattice.of(lattice, varies);
    double[][] fields = new double[x.length][canvas.present().length];
    for (int o : varying) {
      double[] values = outputs.get(o).standardised();
      for (int m = 0; m < x.length; m++) {
        fields[m][canvas.cells()[o]] = values[outputs.get(o).runOfMember()[m]];
      }
    }
    DecoderOptimiser descent = new DecoderOptimiser(options, canvas, x, fields);
    double[][] heldOut = heldOut(descent, outputs, varying, seed);
    FieldDecoder decoder = descent.train(IntStream.range(0, x.length).toArray(), seed);
    List<Fit> fits = new ArrayList<>();
    for (int o = 0; o < y.length; o++) {
      DistinctMembers runs = outputs.get(o);
      fits.add(
          varies[o] ? calibrate(decoder, canvas.cells()[o], runs, heldOut[o]) : runs.constantFit());
    }
    return fits;
  }

  /** Returns for each output each distinct run's standardised value, as its fold predicts it. */
  private static double[][] heldOut(
      DecoderOptimiser descent, List<DistinctMembers> outputs, int[] varying, long seed)
      throws FitException {
    double[][] means = outputs.stream().map(o -> new double[o.size()]).toArray(double[][]::new);
    for (PointFolds.Fold fold : PointFolds.of(descent.x(), seed)) {
      FieldDecoder decoder = descent.train(fold.kept(), seed);
      double[][] points = PointFolds.rows(descent.x(), fold.held());
      for (int o : varying) {
        double[] predicted =
            NetworkEmulator.raw(decoder, descent.canvas().cells()[o]).predict(points).mean();
        for (int i = 0; i < predicted.length; i++) {
          means[o][outputs.get(o).runOfMember()[fold.held()[i]]] = predicted[i];
        }
      }
    }
    return means;
  }

  private static Fit calibrate(
      FieldDecoder decoder, int cell, DistinctMembers runs, double[] heldOut) throws FitException {
    double[] dropout = NetworkEmulator.raw(decoder, cell).predict(runs.x()).variance();
    double residual = Math.max(LEAST_RESIDUAL, Arrays.stream(dropout).average().orElseThrow());
    double[] rough = Arrays.stream(dropout).map(d -> d + residual).toArray();
    ErrorScale errors = new ErrorScale(runs.standardised(), heldOut, rough);
    double offset = runs.mean();
    double sd = runs.sd();
    double factor = sd * sd * errors.factor();
    if (!Double.isFinite(factor)) {
      throw new FitException("the network's errors are not finite");
    }
    double[] variance = new double[rough.length];
    Arrays.setAll(variance, m -> sd * sd * errors.factorWithout(m) * rough[m]);
    return runs.fit(
        new NetworkEmulator(decoder, cell, offset, sd, residual, factor),
        Arrays.stream(heldOut).map(mean -> offset + sd * mean).toArray(),
        variance);
  }
}
