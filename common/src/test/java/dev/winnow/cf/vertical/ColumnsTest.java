package dev.winnow.cf.vertical;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.winnow.cf.stencil.Bracket;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class ColumnsTest {
  @Property(seed = "1", tries = 300)
  void reproducesALineInLogPressureOrInMetres(
      @ForAll long seed, @ForAll Measure measure, @ForAll boolean rising) {
    Random random = new Random(seed);
    double[] sorted = random.doubles(9, 10, 1e5).sorted().toArray();
    double[] levels = new double[9];
    Arrays.setAll(levels, level -> sorted[rising ? level : 8 - level]);
    DoubleUnaryOperator line = measure == Measure.PRESSURE ? Math::log : z -> z / 1e4;
    Columns columns = new Columns(measure, levels, 9);
    double position = random.nextDouble(sorted[0], sorted[8]);
    Bracket around = columns.locate(0, position);
    assertThat(around.fraction()).isBetween(0.0, 1.0);
    assertThat(
            (1 - around.fraction()) * line.applyAsDouble(levels[around.low()])
                + around.fraction() * line.applyAsDouble(levels[around.high()]))
        .isCloseTo(line.applyAsDouble(position), within(1e-9));
    assertThat(columns.locate(0, sorted[0] * 0.9999)).isNull();
    assertThat(columns.locate(0, sorted[8] * 1.0001)).isNull();
    assertThat(columns.locate(0, (float) levels[8])).isEqualTo(Bracket.at(8));
  }

  @Test
  void eachColumnStandsAlone() {
    Columns faces = new Columns(Measure.HEIGHT, new double[] {0, 2, 6, 1, 3, 9}, 3);
    assertThat(faces.areOrdered()).isTrue();
    assertThat(faces.between(List.of()).coordinates()).containsExactly(1, 4, 2, 6);
    assertThat(new Columns(Measure.HEIGHT, faces.coordinates(), 6).areOrdered()).isFalse();
  }
}
