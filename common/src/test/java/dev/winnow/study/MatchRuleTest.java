package dev.winnow.study;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class MatchRuleTest {
  @Test
  void theRuleAllowsTheGreaterOfTauAndTheTolerance() {
    assertThat(new MatchRule(3, 0, 0, 0.29, false, false).allowed(100)).isEqualTo(29);
    assertThat(new MatchRule(3, 0, 0, 0.1, false, false).allowed(19)).isEqualTo(1);
    assertThat(new MatchRule(3, 0, 4, 0.1, false, false).allowed(19)).isEqualTo(4);
  }
}
