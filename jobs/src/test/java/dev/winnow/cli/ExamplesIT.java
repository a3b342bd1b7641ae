package dev.winnow.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.winnow.fixture.Fixtures;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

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

  /** Each fails unless NumPy, given the emulators' stored form, finds the same answer. */
  @ParameterizedTest
  @ValueSource(strings = {"field.py --outputs 200 --candidates 5e4", "prediction.py --members 40"})
  void aBenchmarkAgreesWithNumPy(String command, @TempDir Path folder) throws Exception {
    String[] words = ("benchmarks/" + command).split(" ");
    Outcome outcome = new Shell(folder, Map.of()).run(words[0], Stream.of(words).skip(1).toArray());

    assertThat(outcome.status()).as(outcome.err()).isZero();
    assertThat(outcome.out()).containsPattern("Ratio: \\d");
  }

  @Test
  @Tag("exhaustive")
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
