package dev.winnow.cf.format;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import dev.winnow.base.Storage;
import dev.winnow.base.StoredFile;
import dev.winnow.cf.file.ClassicFile;
import dev.winnow.cf.file.DataFile;
import dev.winnow.cf.file.FileBytes;
import dev.winnow.cf.file.FileFormat;
import dev.winnow.cf.file.Slab;
import dev.winnow.cf.file.Variable;
import dev.winnow.cf.file.formats.ArrayFormats;
import dev.winnow.cf.file.grib.GribFile;
import dev.winnow.cf.file.hdf5.Hdf5File;
import dev.winnow.fixture.Fixtures;
import dev.winnow.fixture.Sketch;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * What every {@link FileFormat} must do. {@link FileFormatsTest} checks the values that each reads.
 */
class FileFormatContractTest {
  /** A file of each format in src/test/resources/formats, from that format's own writer. */
  private static final Map<FileFormat, String> SAMPLES =
      Map.of(
          new ClassicFile.Format(),
          "offset.nc",
          new Hdf5File.Format(),
          "filters.nc",
          new GribFile.Format(),
          "grib/gaussian.grib2");

  private static final Storage STORAGE = new Storage();

  @TempDir Path folder;

  static List<FileFormat> formats() {
    return ArrayFormats.ALL;
  }

  private static Path sample(FileFormat format) {
    assertThat(SAMPLES).containsKey(format);
    return Fixtures.project("common/src/test/resources/formats").resolve(SAMPLES.get(format));
  }

  @ParameterizedTest
  @MethodSource("formats")
  void knowsItsOwnFilesAndNoOthers(FileFormat format) throws IOException {
    for (FileFormat other : formats()) {
      StoredFile file = Sketch.stored(sample(other));
      try (FileBytes bytes = new FileBytes(STORAGE.open(file), file)) {
        assertThat(format.recognises(bytes)).isEqualTo(format.equals(other));
      }
    }
    for (String text : List.of("", "C", "time,value")) {
      StoredFile file = Sketch.stored(Files.writeString(folder.resolve("a.csv"), text));
      assertThat(ArrayFormats.holdsArrays(STORAGE, file)).isFalse();
    }
  }

  @ParameterizedTest
  @MethodSource("formats")
  void isReadUnderAnyNameAndItsSlabsAgreeWithTheWhole(FileFormat format) throws IOException {
    StoredFile renamed = Sketch.stored(Files.copy(sample(format), folder.resolve("history.001")));
    try (DataFile file = FileFormats.open(STORAGE, renamed)) {
      assertThat(file.variables()).isNotEmpty();
      for (Variable variable : file.variables().values()) {
        double[] whole = file.values(variable);
        assertThat(whole).hasSize((int) variable.size());
        for (int at = 0; at < whole.length; ) {
          double[] part = file.values(variable, Slab.from(at, variable.shape(), 7));
          assertThat(Arrays.equals(part, Arrays.copyOfRange(whole, at, at + part.length))).isTrue();
          at += part.length;
        }
      }
    }
  }

  @ParameterizedTest
  @MethodSource("formats")
  void aFileThatIsCutShortIsRefused(FileFormat format) throws IOException {
    byte[] whole = Files.readAllBytes(sample(format));
    Path cut =
        Files.write(
            folder.resolve(sample(format).getFileName()),
            Arrays.copyOf(whole, whole.length / 2 - 1));
    assertThatIOException()
        .isThrownBy(
            () -> {
              try (DataFile file = FileFormats.open(STORAGE, Sketch.stored(cut))) {
                for (Variable variable : file.variables().values()) {
                  file.values(variable);
                }
              }
            });
  }
}
