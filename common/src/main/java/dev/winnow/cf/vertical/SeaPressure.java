package dev.winnow.cf.vertical;

import dev.winnow.cf.units.Conversion;

/**
 * Sea pressure against depth in the standard ocean, of salinity 35 at 0 °C, by equation 25 of
 * Fofonoff and Millard (1983), UNESCO Technical Papers in Marine Science 44.
 */
public final class SeaPressure {
  private static final double DECIBAR = 1e4;

  /** For a position that is not known. Gravity there is within 0.3% of that anywhere else. */
  private static final double DEFAULT_LATITUDE = 45;

  /** Each shrinks the error at least tenfold, at any depth of the sea. */
  private static final int ITERATIONS = 12;

  private SeaPressure() {}

  /** Returns whether a pressure is the sea's: by its standard name, or else by being in dbar. */
  public static boolean isShownBy(String units, String standardName) {
    if (standardName.matches("(sea_water|air)_pressure.*")) {
      return standardName.startsWith("sea_water");
    }
    return !units.isEmpty()
        && Conversion.between(units, "Pa")
            .filter(conversion -> Math.abs(conversion.scale() - DECIBAR) < 1e-6)
            .isPresent();
  }

  /** Returns the depth in metres at a sea pressure in pascals and a latitude in degrees, or NaN. */
  public static double depth(double pressure, double latitude) {
    return depthUnder(pressure / DECIBAR, gravity(latitude));
  }

  /** Returns the sea pressure in pascals at a depth in metres. */
  static double at(double depth, double latitude) {
    double gravity = gravity(latitude);
    double decibars = depth;
    for (int i = 0; i < ITERATIONS; i++) {
      decibars += depth - depthUnder(decibars, gravity);
    }
    return decibars * DECIBAR;
  }

  private static double depthUnder(double p, double surfaceGravity) {
    double potential = p * (9.72659 + p * (-2.2512e-5 + p * (2.279e-10 - 1.82e-15 * p)));
    return potential / (surfaceGravity + 1.092e-6 * p);
  }

  private static double gravity(double latitude) {
    double sine =
        StrictMath.sin(Math.toRadians(Double.isNaN(latitude) ? DEFAULT_LATITUDE : latitude));
    double square = sine * sine;
    return 9.780318 * (1 + square * (5.2788e-3 + 2.36e-5 * square));
  }
}
