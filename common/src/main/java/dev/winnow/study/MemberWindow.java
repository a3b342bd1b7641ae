package dev.winnow.study;

import dev.winnow.base.FingerprintKey;
import dev.winnow.base.Keyed;
import java.io.Serializable;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A span of time that each member has for itself, since other metrics give its ends. It has both
 * ends, one and a length, or one alone.
 *
 * @param days its length, if that is given; otherwise infinite
 */
public record MemberWindow(@Nullable Edge start, @Nullable Edge end, double days)
    implements Serializable, Keyed {
  /**
   * One end.
   *
   * @param metric one that gives a day
   * @param observed whether that has observed records, which give the observations' day
   * @param stated its stated target, which is that day instead
   */
  public record Edge(String metric, boolean observed, @Nullable Double stated)
      implements Serializable, Keyed {
    @Override
    public String fingerprintKey() {
      return new FingerprintKey(this, "Edge")
          .with("metric", metric)
          .with("observed", observed)
          .with("stated", stated)
          .text();
    }
  }

  public List<Edge> edges() {
    return Stream.concat(Stream.ofNullable(start), Stream.ofNullable(end)).toList();
  }

  /** Returns whether the observations have a window of their own. */
  public boolean isObserved() {
    return edges().stream().allMatch(edge -> edge.observed() || edge.stated() != null);
  }

  @Override
  public String fingerprintKey() {
    return new FingerprintKey(this, "MemberWindow")
        .with("start", start)
        .with("end", end)
        .with("days", days)
        .text();
  }
}
