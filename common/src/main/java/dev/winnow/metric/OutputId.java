package dev.winnow.metric;

import dev.winnow.base.Keyed;
import java.io.Serializable;
import java.util.Comparator;

/**
 * Names one output. Ids sort by metric, site and part, with shorter parts first, so that eof2 comes
 * before eof10.
 *
 * @param metric the metric's name
 * @param site the site, or an empty string
 * @param part a period or an EOF, or an empty string
 */
public record OutputId(String metric, String site, String part)
    implements Comparable<OutputId>, Serializable, Keyed {
  private static final Comparator<OutputId> ORDER =
      Comparator.comparing(OutputId::metric)
          .thenComparing(OutputId::site)
          .thenComparingInt(id -> id.part().length())
          .thenComparing(OutputId::part);

  /** Returns whether its part names a score on an EOF. */
  public boolean namesEof() {
    return part.matches("eof\\d+");
  }

  @Override
  public int compareTo(OutputId other) {
    return ORDER.compare(this, other);
  }

  @Override
  public String toString() {
    return fingerprintKey();
  }

  @Override
  public String fingerprintKey() {
    return metric + (site.isEmpty() ? "" : "/" + site) + (part.isEmpty() ? "" : "/" + part);
  }
}
