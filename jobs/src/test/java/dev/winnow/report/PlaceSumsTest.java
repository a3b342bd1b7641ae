package dev.winnow.report;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;

class PlaceSumsTest {
  private static void addGrid(PlaceSums sums, int rows, double value) {
    for (int row = 0; row < rows; row++) {
      for (int column = 0; column < 2 * rows; column++) {
        sums.add(List.of((double) column, (double) row), new double[] {value * row, 99}, 1);
      }
    }
  }

  @Test
  void keepsEveryCellOfAOneDegreeGrid() {
    PlaceSums sums = new PlaceSums();
    addGrid(sums, 180, 1);
    assertThat(sums.sums()).hasSize(180 * 360);
    assertThat(sums.oneEach()).isTrue();
  }

  @Test
  void keepsAnEvenSampleOfAFinerGridWithAllOfItsValues() {
    PlaceSums sums = new PlaceSums();
    addGrid(sums, 300, 1);
    assertThat(sums.oneEach()).isTrue();
    addGrid(sums, 300, 2);
    assertThat(sums.oneEach()).isFalse();
    assertThat(sums.sums().entrySet())
        .hasSizeBetween(PlaceSums.MAX_PLACES / 2, PlaceSums.MAX_PLACES)
        .allMatch(one -> one.getValue()[0] == 3 * one.getKey().get(1) && one.getValue()[1] == 2);
    assertThat(sums.sums().keySet().stream().mapToDouble(at -> at.get(1)).average().orElseThrow())
        .isBetween(147.0, 152.0);
  }
}
