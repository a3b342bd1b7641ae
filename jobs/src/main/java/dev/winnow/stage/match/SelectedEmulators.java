package dev.winnow.stage.match;

import dev.winnow.diagnosis.OutputEvaluation;
import dev.winnow.emulator.Emulator;
import dev.winnow.emulator.EncodedEmulator;
import dev.winnow.emulator.SharedParts;
import dev.winnow.metric.OutputId;
import dev.winnow.space.Space;
import dev.winnow.stage.tables.EmulatorStore;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiFunction;
import java.util.stream.Stream;

/** Some outputs, each with the wave whose emulator stands for it. It can be sent to tasks. */
public record SelectedEmulators(
    List<OutputEvaluation.Subject> subjects, Map<Integer, EmulatorStore> stocks, Space space)
    implements Serializable {
  /** Takes subjects among which those of each wave are together. */
  public static SelectedEmulators of(
      TrainedWaves criteria, List<OutputEvaluation.Subject> subjects) {
    Map<Integer, EmulatorStore> stocks = new HashMap<>();
    subjects.stream()
        .flatMap(one -> Stream.concat(Stream.of(one.wave()), one.earlier().stream()))
        .forEach(wave -> stocks.computeIfAbsent(wave, criteria::emulatorStore));
    return new SelectedEmulators(subjects, stocks, criteria.space());
  }

  /** Returns the emulators of all, for long use. */
  public List<Emulator> keep() {
    return emulators(subjects, EmulatorStore::keep);
  }

  /** Returns the emulators of some, to be gone through once or twice. */
  public List<Emulator> borrow(List<OutputEvaluation.Subject> some, SharedParts parts) {
    return emulators(some, (store, ids) -> store.borrow(ids, parts));
  }

  public long bytes() {
    return stocks.values().stream().mapToLong(EmulatorStore::bytes).sum();
  }

  private List<Emulator> emulators(
      List<OutputEvaluation.Subject> some,
      BiFunction<EmulatorStore, List<OutputId>, List<Emulator>> take) {
    Map<Integer, List<OutputId>> byWave = new LinkedHashMap<>();
    some.forEach(
        one -> byWave.computeIfAbsent(one.wave(), wave -> new ArrayList<>()).add(one.id()));
    List<Emulator> emulators = new ArrayList<>();
    byWave.forEach(
        (wave, ids) -> emulators.addAll(take.apply(Objects.requireNonNull(stocks.get(wave)), ids)));
    return EncodedEmulator.over(space, emulators);
  }
}
