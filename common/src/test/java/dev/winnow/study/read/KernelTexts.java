package dev.winnow.study.read;

import dev.winnow.study.GpOptions;
import dev.winnow.study.KernelSpec;
import java.util.List;

/** Reads the settings of a Gaussian process whose parameters are a, b and c. */
public final class KernelTexts {
  private KernelTexts() {}

  /** Takes keys and their values in turn. */
  public static GpOptions options(String... pairs) {
    Setting emulator = Setting.nothing("emulator", "study.yaml");
    for (int i = 0; i < pairs.length; i += 2) {
      Setting value = new Setting("emulator." + pairs[i], "study.yaml", pairs[i + 1], null, null);
      emulator = emulator.with(List.of(pairs[i]), value);
    }
    return GpReader.read(emulator, List.of("a", "b", "c"));
  }

  public static KernelSpec kernel(String text) {
    return options("kernel", text).kernel();
  }
}
