package dev.winnow.cf.file.hdf5;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import dev.winnow.cf.file.Shuffle;
import dev.winnow.cf.file.SpareBuffers;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

class FiltersTest {
  private static final byte[] TEXT = "Wikipedia".getBytes(StandardCharsets.US_ASCII);

  /** From Python's zlib.compress. */
  private static final byte[] STREAM =
      HexFormat.of().parseHex("789c0bcfccce2c484dc94c040011e60398");

  @Test
  void inflatesWhateverTheSizeExpected() throws IOException {
    for (int size = 1; size < 12; size++) {
      assertThat(Zlib.inflate(STREAM, size, 20, new SpareBuffers())).isEqualTo(TEXT);
    }
    assertThat(Zlib.inflate(Arrays.copyOf(STREAM, 30), 9, 20, new SpareBuffers())).isEqualTo(TEXT);
  }

  @Test
  void refusesAStreamThatIsCutChangedOrTooLong() {
    for (int at = 0; at < STREAM.length; at++) {
      byte[] cut = Arrays.copyOf(STREAM, at);
      byte[] changed = STREAM.clone();
      changed[at] ^= 1;
      assertThatIOException().isThrownBy(() -> Zlib.inflate(cut, 9, 20, byte[]::new));
      assertThatIOException().isThrownBy(() -> Zlib.inflate(changed, 9, 20, byte[]::new));
    }
    assertThatIOException().isThrownBy(() -> Zlib.inflate(STREAM, 4, 6, byte[]::new));
  }

  @Test
  void undoesTheShuffleAtEveryWidthAndLength() {
    for (int width : new int[] {1, 2, 4, 8}) {
      for (int length = 0; length < 140; length++) {
        byte[] plain = new byte[length];
        new SplittableRandom(length).nextBytes(plain);
        byte[] shuffled = plain.clone();
        int count = length / width;
        for (int at = 0; at < count * width; at++) {
          shuffled[at % width * count + at / width] = plain[at];
        }
        assertThat(Shuffle.undo(shuffled, width, new SpareBuffers())).isEqualTo(plain);
      }
    }
  }
}
