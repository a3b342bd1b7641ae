package dev.winnow.cli;

import dev.winnow.stage.core.Step;
import picocli.CommandLine.Command;

@Command(name = "train", description = "Trains and validates an emulator for each output.")
final class TrainVerb extends StageVerb {
  TrainVerb() {
    super(Step.TRAIN);
  }
}
