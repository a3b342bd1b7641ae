package dev.winnow.cf.file.zarr;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.winnow.base.InputException;
import dev.winnow.base.Storage;
import dev.winnow.cf.file.DataFile;
import dev.winnow.cf.file.Slab;
import dev.winnow.cf.file.Variable;
import dev.winnow.cf.format.FileFormats;
import dev.winnow.fixture.Fixtures;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The stores are zarr-python's, and the expected values are what xarray reads from them. */
class ZarrStoreTest {
  private static final Storage STORAGE = new Storage();

  @TempDir Path folder;

  private DataFile open(String store) throws IOException {
    return FileFormats.open(
        STORAGE, STORAGE.find(Fixtures.location(folder.resolve(store))).orElseThrow());
  }

  private double[] values(String store, String name) throws IOException {
    try (DataFile file = open(store)) {
      return file.values(file.variables().get(name));
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {2, 3})
  void readsWhatXarrayReads(int version) throws IOException {
    Fixtures.unpackZarr(version, folder);
    List<String> lines = Files.readAllLines(folder.resolve("xarray.txt"));
    assertThat(lines).hasSizeGreaterThan(25);
    for (String line : lines.stream().filter(one -> !one.contains("|refused|")).toList()) {
      String[] row = line.split("\\|");
      try (DataFile file = open(row[0])) {
        Variable variable = file.variables().get(row[1]);
        String name = row[0] + " " + row[1];
        assertThat(String.join(" ", variable.dimensions())).as(name).isEqualTo(row[2]);
        if (variable.type().isNumber()) {
          double[] expected =
              Stream.of(row[3].split(",")).mapToDouble(Double::parseDouble).toArray();
          // Debian's xarray unpacks short integers in single precision.
          double tolerance = row[1].equals("packed") ? 1e-4 : 0;
          double[] found = file.values(variable);
          assertThat(found).as(name).hasSameSizeAs(expected);
          for (int i = 0; i < found.length; i++) {
            assertEquals(expected[i], found[i], tolerance, name);
          }
        } else {
          assertThat(String.join(",", file.strings(variable))).as(name).isEqualTo(row[3]);
        }
      }
    }
  }

  @ParameterizedTest
  @CsvSource({"2, fortran", "2, nested", "3, transposed", "3, sharded", "3, index_first"})
  void anyBoxIsThatPartOfTheWhole(int version, String name) throws IOException {
    Fixtures.unpackZarr(version, folder);
    double[] whole = values("codecs.zarr", "raw");
    int[] shape = {5, 4, 6};
    Random random = new Random(1);
    for (int trial = 0; trial < 30; trial++) {
      int[] origin = IntStream.of(shape).map(random::nextInt).toArray();
      int[] box =
          IntStream.range(0, 3).map(d -> 1 + random.nextInt(shape[d] - origin[d])).toArray();
      double[] expected =
          IntStream.range(0, box[0] * box[1] * box[2])
              .map(
                  i ->
                      24 * (origin[0] + i / box[2] / box[1])
                          + 6 * (origin[1] + i / box[2] % box[1])
                          + origin[2]
                          + i % box[2])
              .mapToDouble(i -> whole[i])
              .toArray();
      try (DataFile file = open("codecs.zarr")) {
        assertThat(file.values(file.variables().get(name), new Slab(origin, box)))
            .isEqualTo(expected);
      }
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {2, 3})
  void refusesACodecByName(int version) throws IOException {
    Fixtures.unpackZarr(version, folder);
    assertThatThrownBy(() -> values("codecs.zarr", "refused"))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("the codec lzma");
  }

  @ParameterizedTest
  @CsvSource({
    "2, raw, 1.0.0",
    "2, lz4, 1.0.0",
    "2, zlib, 1.0.0",
    "2, zstd, 1.0.0",
    "2, blosc_lz4hc, 1.0.0",
    "3, checked, c/1/0/0",
    "3, sharded, c/0/0/0",
    "3, index_first, c/0/0/0"
  })
  void aChunkThatIsCutShortIsNamed(int version, String name, String key) throws IOException {
    Fixtures.unpackZarr(version, folder);
    Path chunk = folder.resolve("codecs.zarr/" + name + "/" + key);
    byte[] bytes = Files.readAllBytes(chunk);
    Files.write(chunk, Arrays.copyOf(bytes, bytes.length - 9));
    assertThatThrownBy(() -> values("codecs.zarr", name))
        .isInstanceOf(IOException.class)
        .hasMessageContaining(name + "/" + key + " is damaged");
  }

  @Test
  void bloscDataThatCannotBeDecodedIsDamaged() throws IOException {
    Fixtures.unpackZarr(2, folder);
    Path chunk = folder.resolve("codecs.zarr/blosc_zstd/1.0.0");
    byte[] bytes = Files.readAllBytes(chunk);
    Arrays.fill(bytes, 16, bytes.length, (byte) 0x7f);
    Files.write(chunk, bytes);
    assertThatThrownBy(() -> values("codecs.zarr", "blosc_zstd"))
        .hasMessageContaining("is damaged");
  }

  @Test
  void saysWhichFolderToName() throws IOException {
    Fixtures.unpackZarr(2, folder.resolve("all"));
    Fixtures.write(folder.resolve("all/.zgroup"), "{\"zarr_format\": 2}");
    assertThatThrownBy(() -> open("all")).hasMessageContaining("add one of codecs.zarr");
    assertThatThrownBy(() -> open("all/types.zarr/f4")).hasMessageContaining("not a Zarr group");
  }
}
