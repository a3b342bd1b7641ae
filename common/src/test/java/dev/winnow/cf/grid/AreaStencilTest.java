package dev.winnow.cf.grid;

import static dev.winnow.cf.grid.Probe.apply;
import static dev.winnow.cf.grid.Probe.cells;
import static dev.winnow.cf.grid.Probe.fill;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.winnow.cf.stencil.Stencil;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class AreaStencilTest {
  @Property(seed = "1", tries = 100)
  void meansBetweenGlobalGridsConserveTheIntegral(@ForAll long seed) {
    Random random = new Random(seed);
    Grid model = global(random);
    Grid observed = global(random);
    double[] noise = random.doubles(cells(model).length).toArray();
    // A repeated column repeats its values too.
    double[] field = fill(noise.length, i -> noise[cellAtCentre(model, i)]);
    Stencil stencil = model.areaStencil(observed, cells(observed)).orElseThrow();
    double integral = 0;
    for (int cell : cells(observed)) {
      assertThat(apply(stencil, cell, i -> 1)).isCloseTo(1, within(1e-12));
      integral += Probe.area(observed, cell) * apply(stencil, cell, i -> field[i]);
    }
    assertThat(integral)
        .isCloseTo(
            Arrays.stream(cells(model)).mapToDouble(i -> Probe.area(model, i) * field[i]).sum(),
            withinPercentage(1e-4));
  }

  /** The model spans 174.5° to 184.5°, and so covers these cells by 40%, 100% and 60%. */
  @Test
  void everyKindOfGridGivesTheMeanOfCellsThatItHalfCovers() {
    double[] lat = fill(100, i -> Math.floorDiv(i, 10));
    double[] lon = fill(100, i -> 175 + i % 10);
    Grid observed = grid(new double[] {3, 7}, new double[] {174, 179, -176});
    for (Grid model :
        List.of(
            LatLonDetector.filled(lat, lon, 10).orElseThrow(),
            LatLonDetector.gathered(lat, lon).orElseThrow(),
            new CurvilinearGrid(lat, lon, 10),
            UnstructuredGrid.mesh(lat, lon))) {
      Stencil stencil = model.areaStencil(observed, new int[] {0, 1, 2}).orElseThrow();
      assertThat(stencil.count(0)).as(model.toString()).isZero();
      assertThat(apply(stencil, 1, i -> lon[i])).isCloseTo(179, within(0.05));
      assertThat(apply(stencil, 1, i -> lat[i])).isCloseTo(3, within(0.05));
      assertThat(apply(stencil, 2, i -> lon[i])).isCloseTo(183, within(0.1));
    }
  }

  @Test
  void anObservedCurvilinearCellIsSubsampled() {
    Grid model = grid(fill(40, i -> 0.25 * i - 2), fill(40, i -> 0.25 * i));
    Grid observed = new CurvilinearGrid(new double[] {1, 2, 3, 4}, new double[] {4, 6, 3, 5}, 2);
    Stencil stencil = model.areaStencil(observed, new int[] {1}).orElseThrow();
    assertThat(apply(stencil, 0, i -> 0.25 * (i % 40))).isCloseTo(6, within(0.02));
    assertThat(model.areaStencil(new SingleCell(1, 1), new int[] {0})).isEmpty();
  }

  private static int cellAtCentre(Grid grid, int cell) {
    Position at = grid.centre(cell / grid.columns(), cell % grid.columns()).orElseThrow();
    return Probe.nearest(grid, at.lat(), at.lon());
  }

  /** Starts anywhere, runs either way, and may repeat its first column. */
  private static Grid global(Random random) {
    int rows = random.nextInt(2, 12);
    int columns = random.nextInt(3, 20);
    int sign = random.nextBoolean() ? 1 : -1;
    double west = random.nextDouble(-360, 360);
    return grid(
        fill(rows, i -> sign * (180 * (i + 0.7) / (rows + 0.4) - 90)),
        fill(columns + random.nextInt(2), i -> (float) (west + 360.0 * i / columns)));
  }

  private static Grid grid(double[] lats, double[] lons) {
    return new LatLonGrid(new Axes(Axis.straight(lats, null), Axis.circular(lons, null)));
  }
}
