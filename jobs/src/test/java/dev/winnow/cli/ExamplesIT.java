package dev.winnow.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.winnow.fixture.Fixtures;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@Tag("slow")
class ExamplesIT {
  @Test
  void theBenchmarkOfWavesRunsTheCloudsColumn(@TempDir Path folder) throws Exception {
    Outcome outcome =
        new Shell(folder, Map.of()).run("benchmarks/waves.py", "--waves", 2, "--candidates", "2e5");

    assertThat(outcome.status()).as(outcome.err()).isZero();
    assertThat(outcome.out())
        .contains("2 waves", "train: ", "match: ")
        .containsPattern("In the model: \\d")
        .containsPattern("Outside the model: \\d");
  }

  @Test
  void theBenchmarkOfExecutorsFindsOneAnswer(@TempDir Path folder) throws Exception {
    Cluster.requireProfile();
    Path study = Fixtures.project("conf/examples/aerosol.yaml");
    Outcome outcome =
        new Shell(folder, Map.of())
            .run("benchmarks/executors.py", study, "--candidates", "1e5", "--repeats", 1);

    assertThat(outcome.status()).as(outcome.err()).isZero();
    assertThat(outcome.out()).contains("are identical").containsPattern("Speed-up: \\d");
  }
}
