package dev.winnow.stage.collocate;

import static org.assertj.core.api.Assertions.assertThat;

import dev.winnow.base.Storage;
import dev.winnow.cli.SharedSpark;
import dev.winnow.collocate.CellAverages;
import dev.winnow.collocate.KeyedRecords;
import dev.winnow.console.Console;
import dev.winnow.engine.Engine;
import dev.winnow.fixture.Fixtures;
import dev.winnow.observation.Column;
import dev.winnow.observation.Records;
import dev.winnow.workspace.Folder;
import java.io.PrintWriter;
import java.io.Writer;
import java.nio.file.Path;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class AverageShuffleTest {
  private static final List<Column> COLUMNS = List.of(Column.OBSERVED, Column.LON, Column.ERROR);
  private static final int BLOCK = 7001;

  @TempDir Path scratch;

  private static Records records(Random random, long first, int size) {
    Map<Column, double[]> columns = new EnumMap<>(Column.class);
    COLUMNS.forEach(column -> columns.put(column, random.doubles(size, 0, 360).toArray()));
    return new Records(
        LongStream.range(first, first + size).toArray(),
        random.ints(size, 0, 50).mapToObj(n -> n < 48 ? "" : "s" + n).toArray(String[]::new),
        columns);
  }

  /** The last block starts no average, as its cells have all been seen. */
  @Test
  void givesTheBlocksOfOnePassOverTheRecordsBitForBit() {
    SharedSpark.context();
    Console console = new Console(new PrintWriter(Writer.nullWriter()), false, System::nanoTime);
    Folder folder = new Folder(new Storage(), Fixtures.location(scratch));
    AverageShuffle shuffle =
        new AverageShuffle(new Engine("test", null, console), folder, "_all", COLUMNS, BLOCK);
    CellAverages onePass = new CellAverages(COLUMNS);
    Random random = new Random(1);
    for (int block = 0; block < 5; block++) {
      Records records = records(random, 1 + block * 100_000L, 30_000);
      long[] keys = random.longs(records.size(), 0, block < 4 ? 20_000 : 1).toArray();
      keys[0] = 0;
      shuffle.add(records, keys);
      onePass.add(KeyedRecords.of(block, records, keys));
    }
    assertThat(scratch.resolve("_all")).isNotEmptyDirectory();

    List<Records> found = shuffle.finish("average", (index, averages) -> averages);
    assertThat(found)
        .hasSize(3)
        .zipSatisfy(
            onePass.finish(BLOCK),
            (block, expected) -> {
              assertThat(block.numbers()).isEqualTo(expected.records().numbers());
              assertThat(block.sites()).isEqualTo(expected.records().sites());
              for (Column column : COLUMNS) {
                assertThat(block.column(column)).isEqualTo(expected.records().column(column));
              }
            });
    assertThat(scratch).isEmptyDirectory();
  }
}
