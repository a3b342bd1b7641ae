package dev.winnow.emulator;

import dev.winnow.numeric.Block;
import java.util.List;
import java.util.stream.IntStream;

/** Predicts many outputs at the same points, doing shared work once and a group at a time. */
public final class BatchPredictor {
  private final List<Emulator> emulators;
  private final int[][] kernelBatches;

  public BatchPredictor(List<Emulator> emulators) {
    this.emulators = emulators;
    this.kernelBatches =
        SharedKernelBatches.of(
            emulators, IntStream.range(0, emulators.size()), before -> Integer.MAX_VALUE);
  }

  public static List<Prediction> of(List<Emulator> emulators, double[][] points) {
    return new BatchPredictor(emulators).at(points);
  }

  /** Returns a prediction for each emulator, in their own order. */
  public List<Prediction> at(double[][] points) {
    return at(points, true);
  }

  /** Returns each emulator's means, at less cost. */
  public List<double[]> means(double[][] points) {
    return at(points, false).stream().map(Prediction::mean).toList();
  }

  private List<Prediction> at(double[][] points, boolean fully) {
    List<Prediction> predictions =
        emulators.stream()
            .map(emulator -> new Prediction(new double[points.length], new double[points.length]))
            .toList();
    double[] block = Block.ofRows(points.length == 0 ? 0 : points[0].length);
    Estimate estimate = new Estimate();
    for (int[] kernelBatch : kernelBatches) {
      for (int from = 0; from < points.length; from += Block.LANES) {
        int count = Block.load(points, from, block);
        for (int e : kernelBatch) {
          if (fully) {
            emulators.get(e).estimateFully(block, estimate);
          } else {
            emulators.get(e).estimate(block, estimate);
          }
          System.arraycopy(estimate.mean(), 0, predictions.get(e).mean(), from, count);
          System.arraycopy(estimate.mostVariance(), 0, predictions.get(e).variance(), from, count);
        }
      }
    }
    return predictions;
  }
}
