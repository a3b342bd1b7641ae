package dev.winnow.study;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.winnow.base.FingerprintKey;
import dev.winnow.base.Storage;
import dev.winnow.base.StoredFile;
import dev.winnow.collocate.Member;
import dev.winnow.fixture.Fixtures;
import dev.winnow.metric.OutputId;
import dev.winnow.site.Place;
import dev.winnow.study.read.StudyReader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Workspaces hold digests of these keys. {@code keys/released.txt} has the text that format 1's
 * release gave for each, so a line of it may never change.
 */
class FingerprintKeysTest {
  private static final Path KEYS = Fixtures.project("common/src/test/resources/keys");

  private static Study study(String... overrides) {
    return StudyReader.read(
        new Storage(), Fixtures.location(KEYS.resolve("study.yaml")), List.of(overrides));
  }

  private static List<Object> keyed(Study study) {
    List<Object> all = new ArrayList<>();
    all.add(study.space());
    all.add(study.tables());
    all.addAll(study.observations().values());
    for (Metric metric : study.metrics().values()) {
      all.add(Arrays.asList(metric.recipe(), metric.derivation(), metric.error()));
      all.add(study.emulators().of(metric.name()));
    }
    all.add(study.analyses().calibration());
    all.add(List.of(study.sites().fields(), study.sites().tuning()));
    ModelOutput output = study.waves().get(0).output();
    all.add(output);
    all.add(new Member("7", List.of(new StoredFile(output.pattern(), 1, 2, false))));
    all.add(List.of(new Place("BATS", 31.7, -64.2), new OutputId("m", "site", "2004")));
    return all;
  }

  @Test
  void everyKeyIsAsItWasReleased() throws IOException {
    assertThat(
            keyed(study()).stream().map(FingerprintKey::of).map(key -> key.replace(KEYS + "/", "")))
        .containsExactlyElementsOf(Files.readAllLines(KEYS.resolve("released.txt")));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "model.stamp=end",
        "model.cell_method=sum",
        "model.utc_offset=2",
        "model.weight=1",
        "tables.hash_rows=data"
      })
  void aLaterSettingChangesTheKeyOnceItIsGiven(String setting) {
    assertThat(study("observations.plain." + setting).set("plain").fingerprintKey())
        .isNotEqualTo(study().set("plain").fingerprintKey());
  }

  @Test
  void whatARefactoringCouldChangeIsRefused() {
    record Pair(int one, int other) {}
    assertThatThrownBy(() -> FingerprintKey.of(List.of(new Pair(1, 2))))
        .hasMessageContaining("must implement Keyed");
    assertThatThrownBy(() -> new FingerprintKey(new Pair(1, 2), "Pair").with("one", 1).text())
        .hasMessageContaining("each of its components");
  }
}
