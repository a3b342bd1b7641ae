package dev.winnow.cli;

import dev.winnow.stage.core.Step;
import picocli.CommandLine.Command;

@Command(name = "collocate", description = "Finds each member's value at each observed record.")
final class CollocateVerb extends StageVerb {
  CollocateVerb() {
    super(Step.COLLOCATE);
  }
}
