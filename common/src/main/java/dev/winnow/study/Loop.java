package dev.winnow.study;

import java.util.List;

/**
 * The settings of the loop over waves: how further ones are drawn, and when it stops.
 *
 * @param method how the first design fills the space
 * @param members the size of a design, unless a wave gives its own
 * @param least with fewer survivors than this, the region is sampled by subset simulation
 * @param patience how many waves in a row may fail to shrink the space; 0 for no limit
 * @param shrink the share of the space that those waves must together remove
 * @param further how waves beyond those listed get their members
 * @param rules the rule of each such wave by its number; the last holds from then on
 */
public record Loop(
    Method method,
    int members,
    long least,
    int patience,
    double shrink,
    Wave.Plan further,
    List<MatchRule> rules) {

  /** The most waves that a study may have. */
  public static final int MAX_WAVES = 1000;

  /** The most members that a design may be given. */
  public static final int MAX_MEMBERS = 100_000;

  /** A way to fill the space. */
  public enum Method {
    MAXIMIN,
    SOBOL
  }
}
