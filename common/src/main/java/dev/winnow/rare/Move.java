package dev.winnow.rare;

import dev.winnow.numeric.Vectors;
import java.util.SplittableRandom;
import java.util.function.Supplier;

/** The kinds of Metropolis–Hastings proposal. */
enum Move {
  /** A fresh draw from the fitted mixture. It carries points between pieces. */
  LEAP,
  /** A step within one part of the mixture. It follows a bend. */
  DRIFT,
  /** Differential evolution (ter Braak, 2006). It needs no fit, so it frees what a fit misses. */
  STRIDE,
  /** The same in one parameter. It stirs those that no output constrains. */
  SLIDE;

  /** Returns whether proposals favour the mixture, so that acceptance must undo that. */
  boolean followsMixture() {
    return this == LEAP || this == DRIFT;
  }

  /** Returns whether its steps have a size to tune. */
  boolean isSized() {
    return this == DRIFT || this == STRIDE;
  }

  double[] propose(
      double[] point,
      ProposalFit proposals,
      Supplier<ProposalFit.Reading> here,
      double typical,
      SplittableRandom random) {
    // Sizes vary tenfold, as one part of a region may be much thinner than another.
    double spread = 0.5 + random.nextDouble();
    double size = Math.min(1, typical * spread * spread);
    return switch (this) {
      case LEAP -> proposals.draw(random);
      case DRIFT -> proposals.drift(point, here.get(), size, random);
      case STRIDE -> Vectors.plus(point, size, proposals.difference(random));
      case SLIDE -> {
        double[] moved = point.clone();
        int p = random.nextInt(point.length);
        moved[p] += spread * proposals.difference(random)[p];
        yield moved;
      }
    };
  }
}
