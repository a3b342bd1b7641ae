package dev.winnow.cli;

import dev.winnow.stage.core.Step;
import picocli.CommandLine.Command;

@Command(name = "reduce", description = "Reduces the values to outputs and targets.")
final class ReduceVerb extends StageVerb {
  ReduceVerb() {
    super(Step.REDUCE);
  }
}
