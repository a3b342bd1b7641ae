package dev.winnow.emulator.gp;

import java.util.Arrays;

/**
 * The coordinates z = (x − centre) / width, in which a design has the spread of a unit cube about
 * the origin. A late wave that fills a sliver of the cube is then treated like a first wave.
 */
record DesignScaling(double[] centre, double[] width) {
  /** A parameter that varies less than this is taken as fixed, and measured against its range. */
  private static final double LEAST_WIDTH = 1e-9;

  static DesignScaling of(double[][] design) {
    int parameters = design[0].length;
    double[] centre = new double[parameters];
    double[] width = new double[parameters];
    for (int p = 0; p < parameters; p++) {
      int column = p;
      Standardisation spread =
          Standardisation.of(Arrays.stream(design).mapToDouble(row -> row[column]).toArray());
      double uniformWidth = Math.sqrt(12) * spread.sd();
      centre[p] = spread.mean();
      width[p] = uniformWidth < LEAST_WIDTH ? 1 : uniformWidth;
    }
    return new DesignScaling(centre, width);
  }

  int parameters() {
    return centre.length;
  }

  double coordinate(int p, double unit) {
    return (unit - centre[p]) / width[p];
  }

  double[][] apply(double[][] points) {
    double[][] framed = new double[points.length][parameters()];
    for (int i = 0; i < points.length; i++) {
      double[] point = points[i];
      Arrays.setAll(framed[i], p -> coordinate(p, point[p]));
    }
    return framed;
  }
}
