package dev.winnow.example;

import static org.assertj.core.api.Assertions.assertThat;

import dev.winnow.emulator.Coverage;
import dev.winnow.emulator.Ensembles;
import dev.winnow.emulator.Fit;
import dev.winnow.emulator.FitException;
import dev.winnow.emulator.Prediction;
import dev.winnow.emulator.network.NetworkTrainer;
import dev.winnow.example.AerosolModel.Parameters;
import dev.winnow.metric.OutputLattice;
import dev.winnow.study.FamilyOptions;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

class AerosolNetworkTest {
  private static double[] field(double[] unit) {
    double[][] months =
        AerosolModel.run(
                new Parameters(
                    0.5 * Math.pow(4, unit[0]),
                    0.33 * Math.pow(9, unit[1]),
                    0.2 + 0.6 * unit[2],
                    0.5 * Math.pow(4, unit[3])))
            .aaod();
    double[] field = new double[Globe.CELLS];
    Arrays.setAll(field, cell -> StatUtils.mean(Ensembles.run(month -> month[cell], months)));
    return field;
  }

  @Test
  @Tag("slow")
  void theDecoderPredictsNewAnnualMeanFieldsWithinItsIntervals() throws FitException {
    double[][] x = Ensembles.points(new Random(1), 40, 4);
    double[][] fresh = Ensembles.points(new Random(2), 20, 4);
    double[][] fields = Arrays.stream(x).map(AerosolNetworkTest::field).toArray(double[][]::new);
    double[][] truth = Arrays.stream(fresh).map(AerosolNetworkTest::field).toArray(double[][]::new);
    double[][] y = new double[Globe.CELLS][];
    Arrays.setAll(y, cell -> Ensembles.run(field -> field[cell], fields));
    OutputLattice globe =
        new OutputLattice(
            List.of(""),
            new double[Globe.ROWS],
            new double[Globe.COLUMNS],
            List.of(),
            IntStream.range(0, Globe.CELLS).toArray());
    List<Fit> fits = new NetworkTrainer(FamilyOptions.DEFAULT).train(x, y, globe, 1);

    double unexplained = 0;
    double covered = 0;
    for (int cell = 0; cell < Globe.CELLS; cell++) {
      Prediction found = fits.get(cell).emulator().predict(fresh);
      double mean = StatUtils.mean(y[cell]);
      double misfit = 0;
      double spread = 0;
      for (int m = 0; m < fresh.length; m++) {
        double value = truth[m][cell];
        misfit += Math.pow(value - found.mean()[m], 2);
        spread += Math.pow(value - mean, 2);
        covered += Coverage.inside(value, found.mean()[m], Math.sqrt(found.variance()[m])) ? 1 : 0;
      }
      unexplained += misfit / spread / Globe.CELLS;
    }
    assertThat(unexplained).isLessThan(0.05);
    assertThat(covered / (Globe.CELLS * fresh.length)).isGreaterThan(0.9);
  }
}
