package dev.winnow.stage.collocate;

import static org.assertj.core.api.Assertions.assertThat;

import dev.winnow.base.Storage;
import dev.winnow.collocate.Collocated;
import dev.winnow.collocate.RecordKeys;
import dev.winnow.fixture.Fixtures;
import dev.winnow.observation.Column;
import dev.winnow.observation.RecordFrame;
import dev.winnow.observation.Records;
import dev.winnow.stage.tables.RecordTable;
import dev.winnow.stage.tables.RecordTable.Block;
import dev.winnow.stage.tables.ValueTable;
import dev.winnow.workspace.Folder;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class EarlierValuesTest {
  private static final RecordFrame FRAME = RecordFrame.ofPoints(null);
  private static final int SIZE = 300_000;

  @TempDir Path path;

  private static Records at(IntStream times) {
    double[] time = times.asDoubleStream().toArray();
    String[] sites = new String[time.length];
    Arrays.fill(sites, "");
    return new Records(
        LongStream.rangeClosed(1, time.length).toArray(), sites, Map.of(Column.TIME, time));
  }

  /** Member m has m / 64 + the time; twenty members fill more than one row group. */
  @Test
  void aBlockIsPiecedTogetherFromThoseThatItStraddles() {
    Folder folder = new Folder(new Storage(), Fixtures.location(path));
    List<Block> blocks = new ArrayList<>();
    List<List<String>> held = new ArrayList<>();
    for (Records records :
        List.of(at(IntStream.range(0, SIZE)), at(IntStream.range(SIZE, SIZE + 9)))) {
      Block block = RecordTable.write(folder, blocks.size(), "set", FRAME, records);
      blocks.add(block);
      int members = 21 - block.index(); // The last fails in the second block.
      held.add(IntStream.range(0, members).mapToObj(m -> "key" + m).toList());
      folder.write(
          ValueTable.NAME,
          block.index(),
          ValueTable.SCHEMA,
          rows -> {
            for (int m = 0; m < members; m++) {
              double offset = m / 64.0;
              double[] values =
                  Arrays.stream(records.column(Column.TIME)).map(t -> t + offset).toArray();
              ValueTable.write(
                  rows, "" + m, block, new Collocated(values, new byte[values.length]));
            }
          });
    }
    EarlierValues earlier =
        new EarlierValues(
            folder,
            blocks,
            List.of(new ValueTable.Part(0, 0), new ValueTable.Part(1, 1)),
            held,
            Map.of());

    Records now = at(IntStream.of(SIZE + 3, -1, SIZE - 1, 17, SIZE + 50));
    EarlierValues.Overlap overlap =
        earlier.overlap(RecordTable.write(folder, 7, "set", FRAME, now), RecordKeys.of(FRAME, now));
    assertThat(overlap.fresh()).containsExactly(1, 4);
    Map<String, Collocated> found = overlap.read(List.of("key16", "key20", "other"));
    assertThat(found).containsOnlyKeys("key16");
    assertThat(found.get("key16").values()).containsExactly(SIZE + 3.25, 0, SIZE - 0.75, 17.25, 0);
  }
}
