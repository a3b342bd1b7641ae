package dev.winnow.study;

import dev.winnow.base.FingerprintKey;
import dev.winnow.base.Keyed;
import dev.winnow.base.Location;
import java.io.Serializable;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Where a wave's model output is.
 *
 * @param streams the files of each stream or experiment, by its name, with {@code {member}}
 *     standing for each id. A lone stream may have an empty name
 * @param memberDimension the dimension along which the members lie, if the patterns have no id
 */
public record ModelOutput(Map<String, Location> streams, @Nullable String memberDimension)
    implements Serializable, Keyed {
  /** What a member's id replaces in a pattern. */
  public static final String MEMBER = "{member}";

  /** What stands for the site's name, where each site has files of its own. */
  public static final String SITE = "{site}";

  /** The names that a stream may have, which are those that an expression can use. */
  public static final String STREAM_NAME = "[\\p{L}_][\\p{L}\\p{N}_]*";

  /** Describes output that is one stream. */
  public ModelOutput(Location pattern, @Nullable String memberDimension) {
    this(Map.of("", pattern), memberDimension);
  }

  /** Returns the pattern of the first stream. */
  public Location pattern() {
    return streams.values().iterator().next();
  }

  @Override
  public String fingerprintKey() {
    return new FingerprintKey(this, "ModelOutput")
        .with("pattern", streams.containsKey("") ? pattern() : streams)
        .with("memberDimension", memberDimension)
        .text();
  }
}
