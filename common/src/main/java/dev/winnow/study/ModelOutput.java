package dev.winnow.study;

import dev.winnow.base.FingerprintKey;
import dev.winnow.base.Keyed;
import dev.winnow.base.Location;
import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/**
 * Where a wave's model output is.
 *
 * @param pattern the files, with {@code {member}} standing for each id
 * @param memberDimension the dimension along which the members lie, if the pattern has no id
 */
public record ModelOutput(Location pattern, @Nullable String memberDimension)
    implements Serializable, Keyed {
  /** What a member's id replaces in the pattern. */
  public static final String MEMBER = "{member}";

  @Override
  public String fingerprintKey() {
    return new FingerprintKey(this, "ModelOutput")
        .with("pattern", pattern)
        .with("memberDimension", memberDimension)
        .text();
  }
}
