package dev.winnow.kernel;

/**
 * The coordinates that a kernel gives one parameter, before they are divided by its length scale.
 * Each method takes which coordinate is meant; the parameter's value z, in widths of the design
 * from its centre; that width, as a share of the parameter's range; and the kernel's shape.
 */
public interface Embedding {
  /** The parameter itself. */
  Embedding LINE = new Embedding() {};

  default int coordinates() {
    return 1;
  }

  default double value(int coordinate, double z, double width, double shape) {
    return z;
  }

  /** Returns the derivative of {@link #value} with respect to z. */
  default double slope(int coordinate, double z, double width, double shape) {
    return 1;
  }

  /** Returns the derivative of {@link #value} with respect to ln shape. */
  default double shapeSlope(int coordinate, double z, double width, double shape) {
    return 0;
  }
}
