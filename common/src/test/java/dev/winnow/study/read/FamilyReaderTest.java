package dev.winnow.study.read;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.winnow.base.InputException;
import dev.winnow.study.FamilyOptions;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FamilyReaderTest {
  private static FamilyOptions read(String settings) {
    Map<String, Setting> entries = new LinkedHashMap<>();
    for (String entry : settings.split(" ")) {
      String[] pair = entry.split("=");
      entries.put(pair[0], new Setting("emulator." + pair[0], "study.yaml", pair[1], null, null));
    }
    return FamilyReader.read(new Setting("emulator", "study.yaml", null, null, entries), List.of());
  }

  @Test
  void autoTakesEveryFamilysKeys() {
    assertThat(read("kind=forest")).isEqualTo(FamilyOptions.DEFAULT);
    assertThat(read("kind=auto degree=2 trees=20 depth=3 leaf=4 epochs=5 dropout=0.5 filters=6"))
        .isEqualTo(new FamilyOptions(2, 20, 3, 4, false, 5, 0.5, 6));
    assertThat(read("kind=forest mllib=true").mllib()).isTrue();
  }

  @ParameterizedTest
  @CsvSource({
    "kind=linear trees=20, set kind: forest",
    "kind=forest epochs=20, set kind: network",
    "kind=network degree=2, set kind: linear",
    "kind=network dropout=1, emulator.dropout",
    "kind=linear degree=3, emulator.degree"
  })
  void refusesAnotherFamilysKeyOrABadValue(String settings, String message) {
    assertThatThrownBy(() -> read(settings))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(message);
  }
}
