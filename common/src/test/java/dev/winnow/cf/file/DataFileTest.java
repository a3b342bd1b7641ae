package dev.winnow.cf.file;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.winnow.base.InputException;
import dev.winnow.base.Storage;
import dev.winnow.cf.format.FileFormats;
import dev.winnow.fixture.Fixtures;
import dev.winnow.fixture.Sketch;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Size;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvFileSource;
import org.junit.jupiter.params.provider.CsvSource;

class DataFileTest {
  private static final Storage STORAGE = new Storage();
  private static final Path RESOURCES = Fixtures.project("common/src/test/resources");
  private static final Path ENCODINGS = RESOURCES.resolve("netcdf/encodings.nc");

  @ParameterizedTest
  @CsvFileSource(resources = "/netcdf/encodings.csv")
  void decodesAsNetcdf4PythonDoes(String name, double a, double b, double c, double d)
      throws IOException {
    assertThat(values(ENCODINGS, name)).containsExactly(a, b, c, d);
  }

  @Test
  void aVariableWithNoDataAndNoFillIsMissing() throws IOException {
    assertThat(values(ENCODINGS, "never_filled")).containsOnly(Double.NaN);
  }

  @Test
  void aMarkerOfAnotherTypeStillMarks(@TempDir Path folder) throws Exception {
    new Sketch(folder.resolve("a.nc"))
        .dimension("n", 2)
        .variable("wider", "n", at -> at[0] * 1e20)
        .with("missing_value", 1e20)
        .variable("text", "n", at -> at[0] * -999.9)
        .with("missing_value", "-999.9")
        .write();
    assertThat(values(folder.resolve("a.nc"), "wider")).containsExactly(0, Double.NaN);
    assertThat(values(folder.resolve("a.nc"), "text")).containsExactly(0, Double.NaN);
  }

  @ParameterizedTest
  @CsvSource({"cases/default-fill-value/run_1.nc, v, 1", "netcdf/encodings.nc, packed, 997"})
  void aFileCutShortAnywhereIsRefused(String name, String variable, int step, @TempDir Path folder)
      throws IOException {
    byte[] whole = Files.readAllBytes(RESOURCES.resolve(name));
    for (int length = whole.length - 1; length >= 0; length -= step) {
      Path cut = Files.write(folder.resolve("cut.nc"), Arrays.copyOf(whole, length));
      assertThatIOException().as("%d bytes", length).isThrownBy(() -> values(cut, variable));
    }
  }

  @Test
  void szipIsRefusedByNameWithNothingPrinted() {
    PrintStream original = System.out;
    ByteArrayOutputStream printed = new ByteArrayOutputStream();
    System.setOut(new PrintStream(printed));
    try {
      assertThatThrownBy(() -> values(RESOURCES.resolve("netcdf/szip.nc"), "v"))
          .isInstanceOf(InputException.class)
          .hasMessageContaining("compressed with szip");
    } finally {
      System.setOut(original);
    }
    assertThat(printed.size()).isZero();
  }

  @Property(seed = "1", tries = 200)
  void slabsCoverAVariableInStorageOrder(
      @ForAll @Size(max = 4) List<@IntRange(min = 1, max = 6) Integer> lengths,
      @ForAll @IntRange(min = 1, max = 100) int limit) {
    int[] shape = lengths.stream().mapToInt(length -> length).toArray();
    long first = 0;
    while (first < Slab.whole(shape).size()) {
      Slab slab = Slab.from(first, shape, limit);
      long start = 0;
      long end = 0;
      for (int d = 0; d < shape.length; d++) {
        start = start * shape[d] + slab.origin()[d];
        end = end * shape[d] + slab.origin()[d] + slab.shape()[d] - 1;
      }
      assertThat(start).isEqualTo(first);
      assertThat(slab.size()).isEqualTo(end - start + 1).isLessThanOrEqualTo(limit);
      first = end + 1;
    }
    assertThat(first).isEqualTo(Slab.whole(shape).size());
  }

  private static double[] values(Path path, String name) throws IOException {
    try (DataFile file = FileFormats.open(STORAGE, Sketch.stored(path))) {
      return file.values(file.variables().get(name));
    }
  }
}
