package dev.winnow.numeric;

import static dev.winnow.numeric.Block.LANES;

import com.sun.management.ThreadMXBean;
import dev.winnow.emulator.Emulator;
import dev.winnow.emulator.Estimate;
import dev.winnow.emulator.FitException;
import dev.winnow.emulator.Prediction;
import dev.winnow.emulator.gp.GaussianProcessTrainer;
import java.lang.management.ManagementFactory;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.Stream;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorSpecies;

/** Times one thread for benchmarks/prediction.py, and prints a name and some JSON on each line. */
public final class KernelSpeed {
  private static final VectorSpecies<Double> SPECIES = DoubleVector.SPECIES_PREFERRED;
  private static final int PEAK_ROUNDS = 1000;
  private static final Random RANDOM = new Random(1);

  private KernelSpeed() {}

  /** Takes the numbers of members and of parameters. */
  public static void main(String[] arguments) throws FitException {
    int members = Integer.parseInt(arguments[0]);
    int size = Integer.parseInt(arguments[1]);
    double[][] design = points(members, size);
    double[] values =
        Stream.of(design).mapToDouble(x -> Math.sin(Vectors.dot(x, design[0]))).toArray();
    Emulator emulator = new GaussianProcessTrainer().train(design, values, 1).emulator();
    emulator.state().numbers().forEach(KernelSpeed::print);
    double[][] points = points(LANES, size);
    Prediction prediction = emulator.predict(points);
    print("points", Stream.of(points).flatMapToDouble(Arrays::stream).toArray());
    print("predicted_means", prediction.mean());
    print("predicted_variances", prediction.variance());
    System.out.println("kernels \"" + Kernels.description() + "\"");

    double[] block = Block.ofRows(size);
    Block.load(points, 0, block);
    Estimate estimate = new Estimate();
    time("whole", 0, () -> emulator.estimateFully(block, estimate));
    if (Kernels.isVector()) {
      timeKernels(design);
    }
  }

  /** Each is given its arithmetic operations for a point, a multiply-add counting as one. */
  private static void timeKernels(double[][] design) {
    Kernels kernels = Kernels.fastest();
    int size = design[0].length;
    int rows = size + 1 + design.length;
    double[] block = RANDOM.doubles((long) rows * LANES).toArray();
    double[] sums = Block.ofRows(1);
    double[][] triangle = new double[design.length][];
    Arrays.setAll(triangle, i -> RANDOM.doubles(size + 2L + i).toArray());
    Squares squares = new Squares(triangle);
    time("peak", 8.0 * PEAK_ROUNDS * SPECIES.length() / LANES, () -> peak(sums));
    time(
        "distances",
        2.0 * size * design.length,
        () -> kernels.squaredDistances(block, design, size + 1));
    time("correlations", 24.0 * design.length, () -> kernels.matern(block, size + 1, rows));
    time("sum", rows, () -> kernels.combine(block, triangle[design.length - 1], sums));
    time(
        "squares",
        Stream.of(triangle).mapToInt(row -> row.length + 2).sum(),
        () -> squares.subtract(block, 0, squares.pairs(), sums));
  }

  /** Eight sums in registers keep two units busy, at four cycles for a multiply-add. */
  private static void peak(double[] sums) {
    DoubleVector half = DoubleVector.broadcast(SPECIES, 0.5);
    DoubleVector a = DoubleVector.fromArray(SPECIES, sums, 0);
    DoubleVector b = a.add(1);
    DoubleVector c = a.add(2);
    DoubleVector d = a.add(3);
    DoubleVector e = a.add(4);
    DoubleVector f = a.add(5);
    DoubleVector g = a.add(6);
    DoubleVector h = a.add(7);
    for (int round = 0; round < PEAK_ROUNDS; round++) {
      a = half.fma(half, a);
      b = half.fma(half, b);
      c = half.fma(half, c);
      d = half.fma(half, d);
      e = half.fma(half, e);
      f = half.fma(half, f);
      g = half.fma(half, g);
      h = half.fma(half, h);
    }
    a.add(b).add(c).add(d).add(e).add(f).add(g).add(h).intoArray(sums, SPECIES.length());
  }

  /** Prints the operations, least nanoseconds and bytes allocated once warm, for each point. */
  private static void time(String name, double operations, Runnable work) {
    var thread = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    double least = Double.POSITIVE_INFINITY;
    double bytes = 0;
    for (int round = 0; round < 10; round++) {
      long allocated = thread.getCurrentThreadAllocatedBytes();
      long start = System.nanoTime();
      double points = 0;
      for (; System.nanoTime() - start < 200_000_000; points += 20 * LANES) {
        for (int repeat = 0; repeat < 20; repeat++) {
          work.run();
        }
      }
      least = Math.min(least, (double) (System.nanoTime() - start) / points);
      bytes = (double) (thread.getCurrentThreadAllocatedBytes() - allocated) / points;
    }
    print(name, new double[] {operations, least, bytes});
  }

  private static double[][] points(int count, int size) {
    return Stream.generate(() -> RANDOM.doubles(size).toArray())
        .limit(count)
        .toArray(double[][]::new);
  }

  private static void print(String name, double[] numbers) {
    System.out.println(name + " " + Arrays.toString(numbers));
  }
}
