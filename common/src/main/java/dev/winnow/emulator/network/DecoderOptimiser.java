package dev.winnow.emulator.network;

import dev.winnow.study.FamilyOptions;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;

/**
 * Trains decoders on some of an ensemble's members.
 *
 * @param x a row per member, on the unit scale
 * @param fields each member's standardised outputs, on the canvas
 */
record DecoderOptimiser(
    FamilyOptions options, FlatLattice canvas, double[][] x, double[][] fields) {
  private static final int BATCH = 8;
  private static final double FIRST_RATE = 0.03;

  /** Masks are cut at random from one longer strip, as a draw for every unit would be slow. */
  private static final int CUTS = 1 << 14;

  FieldDecoder train(int[] members, long seed) {
    Random random = new Random(seed);
    InputScaling inputs =
        InputScaling.of(Arrays.stream(members).mapToObj(m -> x[m]).toArray(double[][]::new));
    int cells = canvas.present().length;
    double dropout = options.dropout();
    double[] strip = new double[cells + CUTS];
    Arrays.setAll(strip, i -> random.nextDouble() < dropout ? 0 : 1 / (1 - dropout));
    double[][] masks = new double[options.filters()][cells];
    Weights weights = Weights.initial(options.filters(), x[0].length, canvas, random);
    Weights gradient = weights.zeroed();
    Backpropagation network = new Backpropagation(weights, canvas);
    Adam adam = new Adam(weights, gradient);
    List<Integer> order = new ArrayList<>(Arrays.stream(members).boxed().toList());
    for (int epoch = 0; epoch < options.epochs(); epoch++) {
      Collections.shuffle(order, random);
      for (int seen = 1; seen <= order.size(); seen++) {
        for (double[] mask : masks) {
          System.arraycopy(strip, random.nextInt(CUTS), mask, 0, cells);
        }
        int member = order.get(seen - 1);
        network.addGradient(inputs.standardise(x[member]), fields[member], masks, gradient);
        if (seen % BATCH == 0 || seen == order.size()) {
          adam.step(FIRST_RATE * (1 - (double) epoch / options.epochs()));
        }
      }
    }
    return new FieldDecoder(inputs, weights, canvas.present(), canvas.taps(), dropout);
  }
}
