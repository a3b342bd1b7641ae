package dev.winnow.simulator;

import dev.winnow.base.Storage;
import dev.winnow.fixture.Fixtures;
import dev.winnow.space.Parameter;
import dev.winnow.space.Space;
import dev.winnow.study.SimulatorSpec;
import dev.winnow.study.Study;
import dev.winnow.study.read.StudyReader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BooleanSupplier;

/** A study of the parameters a and b in a folder, and one member of it. */
record Bench(Path folder, List<String> warnings) {
  static final Trial TRIAL =
      Trial.of(
          1,
          1,
          "m7",
          new Space(
              List.of(new Parameter("a", 0, 1, false), new Parameter("b", 0, 1, false)), List.of()),
          new double[] {0.1 + 0.2, 1e-7});

  Bench(Path folder) {
    this(folder, new ArrayList<>());
  }

  Study study(String simulator) {
    Path file =
        Fixtures.write(
            folder.resolve("study.yaml"),
            "parameters: {a: {min: 0, max: 1}, b: {min: 0, max: 1}}",
            "simulator: {" + simulator + "}");
    return StudyReader.read(new Storage(), Fixtures.location(file), List.of());
  }

  SimulatorSpec spec(String simulator) {
    return study(simulator).waves().get(0).plan().simulators().get(0);
  }

  Launcher launcher(String simulator) {
    return Launcher.of(new Storage(), study(simulator), spec(simulator), warnings::add);
  }

  Path member() {
    return folder.resolve("member 7");
  }

  RunOutcome run(String simulator) throws RunFailure, IOException {
    return run(simulator, () -> false);
  }

  RunOutcome run(String simulator, BooleanSupplier cancelled) throws RunFailure, IOException {
    return launcher(simulator).run(TRIAL, Files.createDirectories(member()), cancelled);
  }

  Path write(String name, String... lines) {
    return Fixtures.write(folder.resolve(name), lines);
  }

  String read(String name) throws IOException {
    return Files.readString(member().resolve(name));
  }
}
