package dev.winnow.study;

import dev.winnow.base.FingerprintKey;
import dev.winnow.base.Keyed;
import dev.winnow.expression.Expression;
import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/**
 * A reduction that comes before a metric's own. It divides each output's records again, and the
 * metric then reduces one value for each of those groups.
 *
 * @param by what divides an output's records
 * @param reduction what is made of each group
 * @param groupWeight its mean over a group's records is that group's weight in the second step; if
 *     not given, the default that records have
 */
public record FirstReduction(Grouping by, Reduction reduction, @Nullable Expression groupWeight)
    implements Serializable, Keyed {

  @Override
  public String fingerprintKey() {
    return new FingerprintKey(this, "FirstReduction")
        .with("by", by)
        .with("reduction", reduction)
        .with("groupWeight", groupWeight)
        .text();
  }
}
