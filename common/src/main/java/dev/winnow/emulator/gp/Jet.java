package dev.winnow.emulator.gp;

import dev.winnow.numeric.Vectors;

/** A function's value at a point, with its gradient there. */
record Jet(double value, double[] gradient) {
  Jet plus(double weight, Jet other) {
    return new Jet(value + weight * other.value, Vectors.plus(gradient, weight, other.gradient));
  }

  Jet times(Jet other) {
    return new Jet(
        value * other.value,
        Vectors.plus(Vectors.scaled(gradient, other.value), value, other.gradient));
  }
}
