package dev.winnow.example;

import static dev.winnow.example.Ocean.COLUMNS;
import static dev.winnow.example.Ocean.LEVELS;
import static dev.winnow.example.Ocean.ROWS;

import dev.winnow.base.Supported;
import dev.winnow.base.Text;
import dev.winnow.column.Moment;
import dev.winnow.column.Physics;
import dev.winnow.column.Stepper;
import dev.winnow.column.Transport;
import dev.winnow.simulator.Run;
import dev.winnow.simulator.Simulator;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.IntStream;

/**
 * A small 3-D ocean with the {@link Plankton} in every column, and currents that carry it between
 * them. It spins up for a year, and writes five-day means of the next to {@code basin.nc}. The
 * option {@code flow} is the currents' speed in m/s.
 */
@Supported
public final class Basin implements Simulator {
  static final int STEP_DAYS = 5;

  /** The first step that is written is the last of the spin-up, 2001. */
  static final int FIRST_STEP = 72;

  static final int STEPS = 74;
  static final double DEFAULT_FLOW = 0.15;

  private static final int PER_DAY = 4;
  private static final int YEAR = 365;
  private static final int TRACERS = 5;
  private static final int WET = COLUMNS - 1;

  @Override
  public void run(Run run) throws IOException {
    Ocean ocean =
        new Ocean(Double.parseDouble(run.options().getOrDefault("flow", Text.exact(DEFAULT_FLOW))));
    BasinWriter.write(run.folder().resolve("basin.nc"), ocean, means(ocean, run.parameters()));
  }

  /** Returns the tracers' means by step, row, column of water, tracer and level. */
  static double[][][][][] means(Ocean ocean, Map<String, Double> parameters) {
    double[][][][] state = start();
    double[] middles =
        IntStream.range(0, YEAR * PER_DAY).mapToDouble(s -> (s + 0.5) / PER_DAY).toArray();
    List<Stepper> rows = new ArrayList<>();
    for (int row = 0; row < ROWS; row++) {
      Physics physics = physics(row, middles);
      rows.add(new Stepper(physics, new Plankton().sources(parameters, physics)));
    }
    Currents currents = new Currents(ocean);
    double[][][][][] means = new double[STEPS][ROWS][WET][TRACERS][LEVELS];
    int perStep = STEP_DAYS * PER_DAY;
    for (int s = 0; s < (FIRST_STEP + STEPS) * perStep; s++) {
      int step = s / perStep - FIRST_STEP;
      if (s % PER_DAY == 0) {
        currents.carry(state);
      }
      Moment now = Moment.of(middles[s % middles.length], middles);
      for (int at = 0; at < ROWS * WET; at++) {
        double[][] column = state[at / WET][at % WET];
        if (step >= 0) {
          add(column, 0.5 / perStep, means[step][at / WET][at % WET]);
        }
        rows.get(at / WET).step(column, now, 1.0 / PER_DAY);
        if (step >= 0) {
          add(column, 0.5 / perStep, means[step][at / WET][at % WET]);
        }
      }
    }
    return means;
  }

  private static void add(double[][] column, double weight, double[][] sums) {
    for (int t = 0; t < TRACERS; t++) {
      for (int k = 0; k < LEVELS; k++) {
        sums[t][k] += weight * column[t][k];
      }
    }
  }

  static double[][][][] start() {
    double[][][][] state = new double[ROWS][WET][TRACERS][LEVELS];
    for (int at = 0; at < ROWS * WET * LEVELS; at++) {
      int row = at / LEVELS / WET;
      int column = at / LEVELS % WET;
      int k = at % LEVELS;
      for (int t = 0; t < TRACERS; t++) {
        state[row][column][t][k] =
            t == 0 ? Ocean.nutrient(row, column, k) : 0.1 * StrictMath.exp(-Ocean.depth(k) / 150);
      }
    }
    return state;
  }

  /** A row's physics through a year, at every time step. */
  static Physics physics(int row, double[] days) {
    return new Physics(
        "",
        Ocean.lat(row),
        0,
        Ocean.FACES,
        new double[0],
        Plankton.TRACERS,
        new int[] {0, 1, 2, 3, 1},
        TRACERS - 1,
        series(days, LEVELS - 1, (face, day) -> Ocean.diffusivity(row, face, day)),
        series(days, LEVELS - 1, (face, day) -> Ocean.upwelling(row, face)),
        Map.of(
            "light", series(days, 1, (k, day) -> Ocean.light(row, day)),
            "temperature", series(days, LEVELS, (k, day) -> Ocean.temperature(row, k, day))),
        Map.of());
  }

  private static double[][] series(
      double[] days, int levels, ToDoubleBiFunction<Integer, Double> value) {
    return Arrays.stream(days)
        .mapToObj(
            day ->
                IntStream.range(0, levels).mapToDouble(k -> value.applyAsDouble(k, day)).toArray())
        .toArray(double[][]::new);
  }

  /** A day's horizontal advection, along the rows and then along the columns, in cells a day. */
  private static final class Currents {
    private final double[][][] east = new double[LEVELS][ROWS][WET - 1];
    private final double[][][] north = new double[LEVELS][WET][ROWS - 1];
    private final Transport alongRow =
        new Transport(IntStream.rangeClosed(0, WET).asDoubleStream().toArray());
    private final Transport alongColumn =
        new Transport(IntStream.rangeClosed(0, ROWS).asDoubleStream().toArray());

    Currents(Ocean ocean) {
      double cells = 86_400 / (Ocean.CELL * Ocean.METRES_PER_DEGREE);
      for (int level = 0; level < LEVELS; level++) {
        int k = level;
        IntStream.range(0, ROWS)
            .forEach(
                row ->
                    Arrays.setAll(
                        east[k][row],
                        f ->
                            cells
                                * ocean.east(row, f + 0.5, k)
                                / StrictMath.cos(Math.toRadians(Ocean.lat(row)))));
        IntStream.range(0, WET)
            .forEach(
                column ->
                    Arrays.setAll(north[k][column], f -> cells * ocean.north(f + 0.5, column, k)));
      }
    }

    void carry(double[][][][] state) {
      double[] row = new double[WET];
      double[] column = new double[ROWS];
      for (int at = 0; at < TRACERS * LEVELS; at++) {
        int t = at / LEVELS;
        int k = at % LEVELS;
        for (int r = 0; r < ROWS; r++) {
          double[][][] cells = state[r];
          Arrays.setAll(row, c -> cells[c][t][k]);
          alongRow.advect(row, east[k][r], 0, 1);
          for (int c = 0; c < WET; c++) {
            cells[c][t][k] = row[c];
          }
        }
        for (int c = 0; c < WET; c++) {
          int own = c;
          Arrays.setAll(column, r -> state[r][own][t][k]);
          alongColumn.advect(column, north[k][c], 0, 1);
          for (int r = 0; r < ROWS; r++) {
            state[r][c][t][k] = column[r];
          }
        }
      }
    }
  }
}
