package dev.winnow.emulator.training;

import static org.assertj.core.api.Assertions.assertThat;

import dev.winnow.base.Location;
import dev.winnow.metric.OutputId;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class WaveSkillTest {
  private static WaveSkill.Score score(String metric, int covered, double r2) {
    return new WaveSkill.Score(
        new OutputId(metric, "", ""), new Skill(20, covered, r2, 1, 0, 1, 1), "inflated", 4, 0);
  }

  private static List<String> warnings(WaveSkill.Score... scores) {
    List<String> said = new ArrayList<>();
    new WaveSkill(List.of(scores)).warn(2, Location.of("design.csv"), said::add);
    return said;
  }

  @Test
  void coverageCountsRunsAndOnlyThatUnderNinetyPerCentIsNamedWorstFirst() {
    WaveSkill.Score[] scores = {score("a", 18, 0.9), score("b", 17, 0.9), score("c", 10, 0.9)};
    assertThat(new WaveSkill(List.of(scores)).coverage()).isEqualTo(45 / 60.0);
    assertThat(warnings(scores))
        .singleElement()
        .asString()
        .containsSubsequence("2 of 3 emulators", "c (10 of 20, sd widened by 2)", "b (17 of 20");
  }

  @Test
  void oneSkilfulEmulatorOrOnlyConstantsClearTheDesign() {
    assertThat(warnings(score("a", 20, 0.29), score("b", 20, Double.NaN)))
        .singleElement()
        .asString()
        .contains("design.csv belongs to its member");
    assertThat(warnings(score("a", 20, 0.29), score("b", 20, 0.3))).isEmpty();
    assertThat(warnings(score("a", 20, Double.NaN))).isEmpty();
  }
}
