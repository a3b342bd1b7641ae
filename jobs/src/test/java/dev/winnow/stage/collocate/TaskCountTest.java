package dev.winnow.stage.collocate;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TaskCountTest {
  @ParameterizedTest
  @CsvSource({
    // Cheap stencils: four tasks for each core.
    "8, 1, 1000, 100, 32",
    // Dear ones: one for each core, until the members pay for more.
    "8, 1, 1000000, 100, 8",
    "8, 1, 1000000, 1024, 16",
    "8, 1, 1000000, 100000, 32",
    // Several blocks: two for each core.
    "3200, 100, 100000000, 1000, 64"
  })
  void sharesMembersMoreFinelyWhenStencilsCostLess(
      int cores, int blocks, long records, int members, int tasks) {
    assertThat(TaskCount.perBlock(cores, blocks, records, members)).isEqualTo(tasks);
  }
}
