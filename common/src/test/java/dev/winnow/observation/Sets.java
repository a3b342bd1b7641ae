package dev.winnow.observation;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.winnow.base.InputException;
import dev.winnow.base.Storage;
import dev.winnow.base.TablePath;
import dev.winnow.base.Warnings;
import dev.winnow.collocate.Trial;
import dev.winnow.fixture.Fixtures;
import dev.winnow.fixture.Sketch;
import dev.winnow.study.TableFormat;
import dev.winnow.table.Table;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/** Reads observation files through a study that has nothing else in it. */
record Sets(Path folder) {
  Trial trial(Object path, String value, String... settings) {
    Stream<String> keys =
        Stream.concat(Stream.of("path: '" + path + "'", "value: " + value), Stream.of(settings));
    String[] lines =
        Stream.concat(Stream.of("observations:", "  obs:"), keys.map(key -> "    " + key))
            .toArray(String[]::new);
    return new Trial(Fixtures.write(folder.resolve("study.yaml"), lines));
  }

  Records read(Object path, String value, String... settings) {
    return trial(path, value, settings).blocks.get(0);
  }

  void refuses(String message, Object path, String value, String... settings) {
    assertThatThrownBy(() -> trial(path, value, settings))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(message);
  }

  Path write(String name, String... lines) {
    return Fixtures.write(folder.resolve(name), lines);
  }

  static List<String> candidates(Path file) {
    Warnings ignored = warning -> {};
    return ObservationFiles.candidates(
        new Table.Source(new Storage(), TableFormat.DETECT, ignored),
        Sketch.stored(file),
        TablePath.of(Fixtures.location(file)));
  }

  /** Returns a column of times to the minute, as 2017-06-01T13:30. */
  static List<String> dates(Records records, Column column) {
    return Arrays.stream(records.column(column))
        .mapToObj(seconds -> Instant.ofEpochSecond((long) seconds).toString().substring(0, 16))
        .toList();
  }
}
