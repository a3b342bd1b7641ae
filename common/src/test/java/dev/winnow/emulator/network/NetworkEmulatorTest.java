package dev.winnow.emulator.network;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.winnow.emulator.Ensembles;
import dev.winnow.emulator.Fit;
import dev.winnow.emulator.FitException;
import dev.winnow.emulator.Prediction;
import dev.winnow.emulator.SharedParts;
import dev.winnow.metric.OutputLattice;
import dev.winnow.study.FamilyOptions;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class NetworkEmulatorTest {
  /** Two parts of 3 × 4 cells, less every fifth. */
  private static final OutputLattice GRID =
      new OutputLattice(
          List.of("1", "2"),
          new double[3],
          new double[4],
          List.of(),
          IntStream.range(0, 24).filter(place -> place % 5 != 2).toArray());

  private static final OutputLattice SITES =
      new OutputLattice(
          List.of(""), new double[3], new double[3], List.of("a", "b", "c"), new int[] {0, 1, 2});

  private static final double[] POINT = {0.3, -0.8};

  private final Random random = new Random(1);

  private static FlatLattice canvas(OutputLattice lattice) {
    boolean[] varies = new boolean[lattice.places().length];
    Arrays.fill(varies, true);
    return FlatLattice.of(lattice, varies);
  }

  private Weights weights(FlatLattice canvas) {
    Weights weights = Weights.zero(2, 2, canvas.taps().length, canvas.present().length);
    weights.arrays().forEach(array -> Arrays.setAll(array, i -> 0.4 * random.nextGaussian()));
    return weights;
  }

  private double[][] masks(FlatLattice canvas, double dropout) {
    double[][] masks = new double[2][canvas.present().length];
    for (double[] mask : masks) {
      Arrays.setAll(mask, i -> random.nextDouble() < dropout ? 0 : 1 / (1 - dropout));
    }
    return masks;
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void theGradientMatchesCentralDifferences(boolean grid) {
    FlatLattice canvas = canvas(grid ? GRID : SITES);
    Weights weights = weights(canvas);
    double[][] masks = masks(canvas, 0.2);
    double[] target = random.doubles(canvas.present().length).toArray();
    Backpropagation network = new Backpropagation(weights, canvas);
    Weights gradient = weights.zeroed();
    network.addGradient(POINT, target, masks, gradient);
    for (int a = 0; a < weights.arrays().size(); a++) {
      double[] array = weights.arrays().get(a);
      for (int i = 0; i < array.length; i++) {
        double weight = array[i];
        double slope = 0;
        for (double step : new double[] {1e-5, -1e-5}) {
          array[i] = weight + step;
          double[] field = network.forward(POINT, masks);
          for (int cell : canvas.cells()) {
            slope += Math.pow(field[cell] - target[cell], 2) / (4 * step);
          }
        }
        array[i] = weight;
        assertThat(gradient.arrays().get(a)[i]).isCloseTo(slope, within(1e-6));
      }
    }
  }

  @Test
  void oneCellHasTheWholeFieldsMeanAndItsVarianceOverRandomMasks() {
    FlatLattice canvas = canvas(GRID);
    Weights weights = weights(canvas);
    InputScaling same = new InputScaling(new double[2], new double[] {1, 1});
    FieldDecoder decoder = new FieldDecoder(same, weights, canvas.present(), canvas.taps(), 0.3);
    Backpropagation network = new Backpropagation(weights, canvas);
    double[] whole = network.forward(POINT, masks(canvas, 0)).clone();
    double[][] samples = new double[10_000][];
    Arrays.setAll(samples, s -> network.forward(POINT, masks(canvas, 0.3)).clone());
    for (int cell : canvas.cells()) {
      Prediction found = NetworkEmulator.raw(decoder, cell).predict(new double[][] {POINT});
      double variance = StatUtils.variance(Ensembles.run(field -> field[cell], samples));
      assertThat(found.mean()[0]).isCloseTo(whole[cell], within(1e-12));
      assertThat(found.variance()[0] / variance).isCloseTo(1, within(0.06));
    }
  }

  @Test
  void neighboursNeverWrapAndSitesHaveNone() {
    FlatLattice canvas = canvas(GRID);
    // Places 2, 7 and 12 are absent.
    assertThat(neighbours(canvas, 0)).containsExactly(0, 1, 4, 5);
    assertThat(neighbours(canvas, 2)).containsExactly(3, 6, 15);
    assertThat(canvas(SITES).taps()).containsExactly(0);
  }

  private static int[] neighbours(FlatLattice canvas, int output) {
    int[] cells = canvas.cells();
    return IntStream.range(0, cells.length)
        .filter(o -> Arrays.stream(canvas.taps()).anyMatch(t -> cells[output] + t == cells[o]))
        .map(o -> GRID.places()[o])
        .toArray();
  }

  @Test
  void sitesShareOneStoredDecoderAndRestoreExactly() throws FitException {
    double[][] x = Ensembles.points(random, 30, 3);
    x[29] = x[0];
    Arrays.stream(x).forEach(row -> row[2] = 0.1);
    double[][] y = {
      Ensembles.run(p -> 1e-9 * p[0] * p[1], x), new double[30], Ensembles.run(p -> 5 - p[1], x)
    };
    NetworkTrainer trainer = new NetworkTrainer(FamilyOptions.DEFAULT);
    List<Fit> fits = trainer.train(x, y, SITES, 1);
    List<Fit> again = trainer.train(x, y, SITES, 1);
    assertThat(fits.get(1).looSd()).containsOnly(0);
    assertThat(fits.get(0).looMean()).containsExactly(y[0], within(2e-10));
    assertThat(fits.get(2).looMean()).containsExactly(y[2], within(0.15));
    assertThat(fits.get(0).emulator().state().shared())
        .isSameAs(fits.get(2).emulator().state().shared());
    SharedParts parts = new SharedParts();
    for (int o : new int[] {0, 2}) {
      assertThat(NetworkEmulator.restore(again.get(o).emulator().state(), parts).predict(x))
          .usingRecursiveComparison()
          .isEqualTo(fits.get(o).emulator().predict(x));
    }
  }
}
