package dev.winnow.numeric;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.SplittableRandom;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

/** The JDK's SplittableRandom is SplitMix64 too, and released designs were seeded through it. */
class SeedsTest {
  @Property(tries = 50, seed = "1")
  void agreesWithTheJdk(@ForAll long seed, @ForAll long index) {
    assertThat(Seeds.nth(seed, 3)).isEqualTo(new SplittableRandom(seed).longs(4).toArray()[3]);
    assertThat(Seeds.derive(seed, index))
        .isEqualTo(new SplittableRandom(new SplittableRandom(seed).nextLong() + index).nextLong());
  }
}
