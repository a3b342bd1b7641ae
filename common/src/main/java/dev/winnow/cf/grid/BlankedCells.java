package dev.winnow.cf.grid;

/**
 * Finds the cells whose coordinates are placeholders. NEMO leaves out blocks that are all land, and
 * writes 0 or -1 for both their latitude and their longitude.
 */
record BlankedCells(double[] lat, double[] lon, int columns) {
  private static final int[][] SIDES = {{0, 1}, {1, 0}, {0, -1}, {-1, 0}};

  /** A true neighbour is no further than this many times the next step along. */
  private static final double JUMP = 3;

  /** Returns the latitudes, with NaN for the placeholders. */
  double[] latitudes() {
    double[] kept = lat.clone();
    for (int cell = 0; cell < kept.length; cell++) {
      if (lat[cell] == lon[cell] && isBlank(cell)) {
        kept[cell] = Double.NaN;
      }
    }
    return kept;
  }

  private boolean isBlank(int cell) {
    boolean jumps = false;
    boolean follows = false;
    for (int[] side : SIDES) {
      int next = step(cell, side);
      int after = next < 0 ? -1 : step(next, side);
      if (next >= 0 && isTwin(cell, next)) {
        return true;
      }
      if (after >= 0 && !isTwin(cell, after)) {
        boolean far = distance(cell, next) > JUMP * distance(next, after);
        jumps |= far;
        follows |= !far;
      }
    }
    return jumps && !follows;
  }

  private boolean isTwin(int cell, int other) {
    return lat[cell] == lat[other] && lon[cell] == lon[other];
  }

  private int step(int cell, int[] side) {
    int row = cell / columns + side[0];
    int column = cell % columns + side[1];
    boolean inside = row >= 0 && row < lat.length / columns && column >= 0 && column < columns;
    int next = row * columns + column;
    return inside && Position.exists(lat[next], lon[next]) ? next : -1;
  }

  private double distance(int one, int other) {
    return Vector.of(lat[one], lon[one]).distance(Vector.of(lat[other], lon[other]));
  }
}
