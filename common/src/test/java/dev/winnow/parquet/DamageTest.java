package dev.winnow.parquet;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.winnow.base.Storage;
import dev.winnow.base.StoredFile;
import dev.winnow.fixture.Fixtures;
import dev.winnow.parquet.Schema.Kind;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DamageTest {
  private static final Storage STORAGE = new Storage();

  private Path path;
  private StoredFile file;
  private Schema schema = Schema.EMPTY;

  @BeforeEach
  void write(@TempDir Path folder) throws IOException {
    for (Kind kind : Kind.values()) {
      schema = schema.with(kind, kind.name());
    }
    path = folder.resolve("part.parquet");
    try (RowWriter rows = new RowWriter(Files.newOutputStream(path), schema)) {
      for (int r = 0; r < 9; r++) {
        rows.row(
            "t" + r % 4,
            r,
            r == 2 ? Double.NaN : r / 7.0,
            new byte[r],
            new String[] {"a", "b" + r},
            new double[] {r, 1});
      }
    }
    file = STORAGE.find(Fixtures.location(path)).orElseThrow();
  }

  private String read() {
    List<Object> cells = new ArrayList<>();
    RowReader.forEach(
        STORAGE, file, row -> schema.fields().forEach(field -> cells.add(row.cell(field.name()))));
    return Arrays.deepToString(cells.toArray());
  }

  @Test
  void noFlippedByteChangesACellInSilence() throws IOException {
    String sound = read();
    byte[] bytes = Files.readAllBytes(path);
    int found = 0;
    for (int at = 0; at < bytes.length; at++) {
      byte[] changed = bytes.clone();
      changed[at] ^= (byte) (at % 2 == 0 ? 0x08 : 0x55);
      Files.write(path, changed);
      try {
        assertThat(read()).as("byte %d", at).isEqualTo(sound);
      } catch (DamagedTableException e) {
        found++;
      }
    }
    assertThat(found).isGreaterThan(bytes.length / 2);
  }

  @Test
  void neitherTheReadersOwnFailureNorAMissingFileIsDamage() throws IOException {
    assertThatThrownBy(() -> RowReader.forEach(STORAGE, file, row -> row.cell("absent")))
        .isInstanceOf(NullPointerException.class);
    Files.delete(path);
    assertThatThrownBy(this::read).isInstanceOf(UncheckedIOException.class);
  }
}
