package dev.winnow.emulator.network;

import java.util.Arrays;

/** Takes one member through a decoder and its error back again, a whole field at a time. */
final class Backpropagation {
  private final Weights weights;
  private final double[] present;
  private final int[] taps;
  private final double[][] inner;
  private final double[][] outer;
  private final double[][] dropped;
  private final double[][] shiftedErrors;
  private final double[] field;
  private final double[] shifted;
  private final double[] outerGradient;
  private final double[] innerGradient;

  Backpropagation(Weights weights, FlatLattice canvas) {
    this.weights = weights;
    present = canvas.present();
    taps = canvas.taps();
    inner = new double[weights.filters()][present.length];
    outer = new double[weights.filters()][present.length];
    dropped = new double[weights.filters()][present.length];
    shiftedErrors = new double[taps.length][present.length];
    field = new double[present.length];
    shifted = new double[present.length];
    outerGradient = new double[present.length];
    innerGradient = new double[present.length];
  }

  /** Returns the field, until the next call, given a dropout mask for each filter. */
  double[] forward(double[] input, double[][] masks) {
    System.arraycopy(weights.bias(), 0, field, 0, field.length);
    for (int f = 0; f < inner.length; f++) {
      double[][] dense = weights.dense()[f];
      System.arraycopy(dense[input.length], 0, inner[f], 0, field.length);
      for (int p = 0; p < input.length; p++) {
        Planes.add(inner[f], input[p], dense[p]);
      }
      Planes.activate(inner[f], present);
      Arrays.fill(outer[f], weights.first()[f][taps.length]);
      convolve(inner[f], weights.first()[f], outer[f]);
      Planes.activate(outer[f], present);
      System.arraycopy(outer[f], 0, dropped[f], 0, field.length);
      Planes.multiply(dropped[f], masks[f]);
      convolve(dropped[f], weights.last()[f], field);
    }
    return field;
  }

  private void convolve(double[] from, double[] kernel, double[] sum) {
    for (int t = 0; t < taps.length; t++) {
      Planes.shift(from, taps[t], shifted);
      Planes.add(sum, kernel[t], shifted);
    }
  }

  /** Adds the gradient of half the sum of the present cells' squared errors. */
  void addGradient(double[] input, double[] target, double[][] masks, Weights gradient) {
    double[] errors = forward(input, masks);
    Planes.add(errors, -1, target);
    Planes.multiply(errors, present);
    Planes.add(gradient.bias(), 1, errors);
    for (int t = 0; t < taps.length; t++) {
      Planes.shift(errors, -taps[t], shiftedErrors[t]);
    }
    for (int f = 0; f < inner.length; f++) {
      Arrays.fill(outerGradient, 0);
      for (int t = 0; t < taps.length; t++) {
        gradient.last()[f][t] += Planes.dot(shiftedErrors[t], dropped[f]);
        Planes.add(outerGradient, weights.last()[f][t], shiftedErrors[t]);
      }
      Planes.multiply(outerGradient, masks[f]);
      Planes.deactivate(outerGradient, outer[f]);
      gradient.first()[f][taps.length] += Planes.dot(outerGradient, present);
      Arrays.fill(innerGradient, 0);
      for (int t = 0; t < taps.length; t++) {
        Planes.shift(outerGradient, -taps[t], shifted);
        gradient.first()[f][t] += Planes.dot(shifted, inner[f]);
        Planes.add(innerGradient, weights.first()[f][t], shifted);
      }
      Planes.deactivate(innerGradient, inner[f]);
      for (int p = 0; p <= input.length; p++) {
        Planes.add(gradient.dense()[f][p], p < input.length ? input[p] : 1, innerGradient);
      }
    }
  }
}
