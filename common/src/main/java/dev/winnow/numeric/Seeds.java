package dev.winnow.numeric;

/**
 * Derives every seed from the study's own, by SplitMix64 (Steele, Lea and Flood 2014). A draw is
 * then a function of the seed and its indices, whichever task makes it. Changing anything here
 * would redraw users' designs.
 */
public final class Seeds {
  /** The step between the states of a sequence: 2⁶⁴ over the golden ratio. */
  public static final long GOLDEN_GAMMA = 0x9e3779b97f4a7c15L;

  private Seeds() {}

  /** Scrambles 64 bits, one to one. */
  public static long mix(long state) {
    long bits = (state ^ (state >>> 30)) * 0xbf58476d1ce4e5b9L;
    bits = (bits ^ (bits >>> 27)) * 0x94d049bb133111ebL;
    return bits ^ (bits >>> 31);
  }

  /** Returns one number of a seed's sequence, counting from 0. */
  public static long nth(long seed, long index) {
    return mix(seed + (index + 1) * GOLDEN_GAMMA);
  }

  /** Returns the seed of one thing, which these indices name in turn. */
  public static long derive(long seed, long... indices) {
    long derived = nth(seed, 0);
    for (long index : indices) {
      derived = nth(derived + index, 0);
    }
    return derived;
  }
}
