package dev.winnow.cli;

import dev.winnow.stage.core.Step;
import picocli.CommandLine.Command;

@Command(name = "match", description = "Screens the candidates and says what is ruled out.")
final class MatchVerb extends StageVerb {
  MatchVerb() {
    super(Step.MATCH);
  }
}
