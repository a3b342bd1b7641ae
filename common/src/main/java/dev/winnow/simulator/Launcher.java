package dev.winnow.simulator;

import dev.winnow.base.Storage;
import dev.winnow.base.Warnings;
import dev.winnow.study.SimulatorSpec;
import dev.winnow.study.Study;
import java.io.IOException;
import java.io.Serializable;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BooleanSupplier;

/** A simulator that has been checked, and can be sent to wherever its members run. */
public sealed interface Launcher extends Serializable permits CommandModel, JavaModel {
  /** Refuses a simulator that cannot run, without running it or writing anything. */
  static Launcher of(Storage storage, Study study, SimulatorSpec spec, Warnings warnings) {
    return spec.className() == null
        ? new CommandModel(storage, study, spec, warnings)
        : new JavaModel(study, spec);
  }

  /** Returns the settings that decide what a member gives, wherever the study lies. */
  static List<Object> identity(Storage storage, Study study, SimulatorSpec spec) {
    List<Object> identity = new ArrayList<>(List.of(String.valueOf(spec.className())));
    for (List<String> part :
        List.of(
            spec.command(),
            List.of(spec.parameters().name(), spec.version()),
            CommandModel.templateLines(storage, study, spec.parameters().template()),
            spec.options().entrySet().stream().map(String::valueOf).toList(),
            spec.env().entrySet().stream().map(String::valueOf).toList())) {
      identity.add(part.size());
      identity.addAll(part);
    }
    return identity;
  }

  /** Returns the local files that hold the model's code. */
  List<Path> code();

  /**
   * Runs one member in a folder that exists, and keeps its {@link Log} there.
   *
   * @param cancelled asked often; once it says so, the run ends in a {@link CancellationException}
   */
  RunOutcome run(Trial trial, Path folder, BooleanSupplier cancelled)
      throws RunFailure, IOException;
}
