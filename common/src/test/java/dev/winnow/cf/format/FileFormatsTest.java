package dev.winnow.cf.format;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.winnow.base.InputException;
import dev.winnow.base.Storage;
import dev.winnow.cf.field.Times;
import dev.winnow.cf.file.DataFile;
import dev.winnow.cf.file.Slab;
import dev.winnow.cf.file.Variable;
import dev.winnow.cf.time.Calendar;
import dev.winnow.cf.time.TimeUnits;
import dev.winnow.fixture.Fixtures;
import dev.winnow.fixture.Sketch;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.zip.GZIPInputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvFileSource;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The expected values are those of netCDF4-python, h5py and cftime: see format_references.py. */
class FileFormatsTest {
  private static final Storage STORAGE = new Storage();
  private static final Path FORMATS = Fixtures.project("common/src/test/resources/formats");

  @ParameterizedTest
  @CsvFileSource(resources = "/formats/fixtures.csv")
  void readsEveryLayoutInSlabsOfAnySize(String name, String variable, int count, double mean)
      throws IOException {
    try (DataFile file = open(FORMATS.resolve(name))) {
      for (int limit : new int[] {4, 13, 70, Slab.LIMIT}) {
        assertSummary(file, file.variables().get(variable), limit, count, mean);
      }
    }
  }

  @ParameterizedTest
  @CsvFileSource(resources = "/formats/real.csv")
  void readsRealFiles(String name, String key, int count, double mean, String first, String last)
      throws IOException {
    try (DataFile file = open(Fixtures.shared("data/" + name))) {
      Variable variable = file.variables().get(key);
      assertSummary(file, variable, Slab.LIMIT, count, mean);
      if (first != null) {
        Times times = new Times(file, variable);
        double[] seconds =
            Arrays.stream(times.instants(variable, Slab.whole(variable.shape())))
                .filter(Double::isFinite)
                .toArray();
        Calendar calendar = times.calendar(variable);
        assertThat(seconds[0]).isCloseTo(TimeUnits.spelled(first, calendar), within(1e-3));
        assertThat(seconds[count - 1]).isCloseTo(TimeUnits.spelled(last, calendar), within(1e-3));
      }
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"offset.nc", "filters.nc", "layouts.h5"})
  void anyBoxIsThatPartOfTheWhole(String name) throws IOException {
    Random random = new Random(1);
    try (DataFile file = open(FORMATS.resolve(name))) {
      for (Variable variable : file.variables().values()) {
        double[] whole = file.values(variable);
        long[] strides = Slab.whole(variable.shape()).strides();
        int[] origin = Arrays.stream(variable.shape()).map(random::nextInt).toArray();
        int[] shape = new int[origin.length];
        Arrays.setAll(shape, d -> 1 + random.nextInt(variable.shape()[d] - origin[d]));
        Slab box = new Slab(origin, shape);
        long[] steps = box.strides();
        double[] expected = new double[(int) box.size()];
        for (int i = 0; i < expected.length; i++) {
          long at = 0;
          for (int d = 0; d < shape.length; d++) {
            at += (origin[d] + i / steps[d] % shape[d]) * strides[d];
          }
          expected[i] = whole[(int) at];
        }
        assertThat(Arrays.equals(file.values(variable, box), expected))
            .as(variable.name())
            .isTrue();
      }
    }
  }

  @Test
  void groupsAreFlattenedWithTheirCoordinates() throws IOException {
    try (DataFile file = open(FORMATS.resolve("groups.nc"))) {
      Map<String, Variable> all = file.variables();
      assertThat(all.get("tas")).isNull();
      assertThat(all.get("ice")).isSameAs(all.get("sea/ice"));
      Variable tas = all.get("sea/daily/tas");
      assertThat(tas.dimensions()).containsExactly("time", "sea/lat");
      assertThat(tas.words("coordinates")).containsExactly("sea/height", "sea/lat", "time");
      assertThat(file.values(all.get("sea/lat"))).containsExactly(10, 11, 12);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"zstd", "bzip2"})
  void undoesAFilterExceptWhereAChunkSkippedIt(String name) throws IOException {
    try (DataFile file = open(FORMATS.resolve("plugins.hdf5"))) {
      assertThat(file.values(file.variables().get(name)))
          .containsExactly(IntStream.range(0, 60).asDoubleStream().toArray());
    }
  }

  @Test
  void aFilterThatCannotBeUndoneIsNamedAndSparesOtherVariables() throws IOException {
    try (DataFile file = open(FORMATS.resolve("scale-offset.hdf5"))) {
      assertThat(file.values(file.variables().get("plain"))).containsExactly(0, 1, 2, 3, 4, 5);
      assertThatThrownBy(() -> file.values(file.variables().get("scaled")))
          .isInstanceOf(InputException.class)
          .hasMessageContaining("variable scaled: it is compressed with scale-offset");
    }
  }

  @ParameterizedTest
  @CsvSource({"lone-record.nc, 4, i2", "offset.nc, 4, f4", "cdf5.nc, 8, f8"})
  void aStreamHasAsManyRecordsAsItHolds(String name, int width, String key, @TempDir Path folder)
      throws IOException {
    byte[] bytes = Files.readAllBytes(FORMATS.resolve(name));
    Arrays.fill(bytes, 4, 4 + width, (byte) -1);
    try (DataFile file = open(Files.write(folder.resolve(name), bytes))) {
      assertThat(file.values(file.variables().get(key))).hasSize(15).startsWith(100).endsWith(86);
    }
  }

  @Test
  void aHugeCountIsRefusedWithItsLimit(@TempDir Path folder) throws IOException {
    byte[] bytes = Files.readAllBytes(FORMATS.resolve("cdf5.nc"));
    ByteBuffer.wrap(bytes).putLong(16, 1L << 40);
    Path path = Files.write(folder.resolve("a.nc"), bytes);
    assertThatIOException()
        .isThrownBy(() -> open(path))
        .withMessage("it declares 1099511627776 dimensions, and the limit is 100000");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"cdf5.nc", "offset.nc", "filters.nc", "groups.nc", "layouts.h5", "oldest.h5"})
  void damageIsReportedAndNothingElseGoesWrong(String name, @TempDir Path folder)
      throws IOException {
    byte[] whole = Files.readAllBytes(FORMATS.resolve(name));
    Random random = new Random(name.hashCode());
    int refused = 0;
    for (int trial = 0; trial < 150; trial++) {
      byte[] bytes = whole.clone();
      int at = random.nextInt(Math.min(whole.length - 8, trial % 2 == 0 ? 2000 : whole.length));
      switch (trial % 3) {
        case 0 -> bytes = Arrays.copyOf(whole, at);
        case 1 -> bytes[at] ^= (byte) (1 << random.nextInt(8));
        default -> ByteBuffer.wrap(bytes).putInt(at & ~3, 0x7fffff7f);
      }
      boolean read = isReadable(Files.write(folder.resolve(name), bytes));
      assertThat(read && bytes.length < whole.length).as("cut to %d bytes", at).isFalse();
      refused += read ? 0 : 1;
    }
    assertThat(refused).isGreaterThan(50);
  }

  @ParameterizedTest
  @CsvSource({"gaps, 11", "huge, 40", "nested, 400", "many, 1500", "'', 11"})
  void readsAttributesFromEveryPartOfAHeap(String name, int count, @TempDir Path folder)
      throws IOException {
    try (DataFile file = open(unpack("heaps.nc", folder))) {
      Variable owner = name.isEmpty() ? file.globals() : file.variables().get(name);
      assertThat(owner.attributes().keySet())
          .filteredOn(key -> key.startsWith("note_"))
          .hasSize(count)
          .allMatch(key -> owner.text(key).equals("x".repeat(Integer.parseInt(key.split("_")[2]))));
    }
  }

  @Test
  void readsLinksFromEveryPartOfAHeap(@TempDir Path folder) throws IOException {
    try (DataFile file = open(unpack("links.h5", folder))) {
      assertThat(file.variables()).containsOnlyKeys("array_10", "array_810", "array_1610");
      assertThat(file.values(file.variables().get("array_1610"))).containsExactly(1610);
      assertThat(file.globals().text("sound")).isEqualTo("yes");
    }
  }

  @Test
  void aDamagedHeapFailsAFileUnlessItHoldsOnlyGlobalAttributes(@TempDir Path folder)
      throws IOException {
    Path path = unpack("heaps.nc", folder);
    try (DataFile file = open(path)) {
      assertThat(file.globals().attributes().get("numbers").numbers()).containsExactly(1.5, 2.5);
    }
    String whole = Files.readString(path, ISO_8859_1);
    Files.writeString(path, whole.replace("numbers", "numberz"), ISO_8859_1);
    try (DataFile file = open(path)) {
      assertThat(file.globals().attributes()).isEmpty();
    }
    Files.writeString(path, whole.replace("note_7_3007", "nose_7_3007"), ISO_8859_1);
    assertThatIOException().isThrownBy(() -> open(path)).withMessageContaining("checksum");
  }

  @Test
  void readsTheGlobalAttributesOfAClassicFile() throws IOException {
    try (DataFile file = open(FORMATS.resolve("cdf5.nc"))) {
      assertThat(file.globals().text("title")).isEqualTo("odd");
    }
  }

  private static Path unpack(String name, Path folder) throws IOException {
    try (InputStream in =
        new GZIPInputStream(Files.newInputStream(FORMATS.resolve(name + ".gz")))) {
      return Files.write(folder.resolve(name), in.readAllBytes());
    }
  }

  private static boolean isReadable(Path path) {
    try (DataFile file = open(path)) {
      for (Variable variable : file.variables().values()) {
        if (variable.size() > 0) {
          file.values(variable, Slab.from(0, variable.shape(), 300));
        }
      }
      return true;
    } catch (IOException | InputException e) {
      return false;
    }
  }

  private static void assertSummary(
      DataFile file, Variable variable, int limit, int count, double mean) throws IOException {
    long at = 0;
    int found = 0;
    double sum = 0;
    double size = 0;
    double weights = 0;
    while (at < variable.size()) {
      for (double value : file.values(variable, Slab.from(at, variable.shape(), limit))) {
        double weight = 1 + at++ % 97;
        if (!Double.isNaN(value)) {
          found++;
          sum += weight * value;
          size += weight * Math.abs(value);
          weights += weight;
        }
      }
    }
    assertThat(found).as(variable.name()).isEqualTo(count);
    assertThat(sum).as(variable.name()).isCloseTo(mean * weights, within(1e-7 * size));
  }

  private static DataFile open(Path path) throws IOException {
    return FileFormats.open(STORAGE, Sketch.stored(path));
  }
}
