package dev.winnow.study.read;

import dev.winnow.study.GpOptions;
import java.util.List;

/** Reads {@link GpOptions} from the keys of an emulator. */
final class GpReader {
  static final List<String> KEYS = List.of("kernel", "mean", "shared", "sparse");

  private static final int FEWEST_INDUCING = 10;
  private static final int MAX_INDUCING = 2000;

  private GpReader() {}

  static GpOptions read(Setting emulator, List<String> parameters) {
    GpOptions usual = GpOptions.DEFAULT;
    Setting kernel = emulator.get("kernel");
    Setting sparse = emulator.get("sparse");
    int inducing = usual.inducing();
    int mostExact = usual.mostExact();
    if (sparse.isGiven() && sparse.text().matches("(?i)true|false|yes|no")) {
      mostExact = sparse.flag() ? inducing : Integer.MAX_VALUE;
    } else if (sparse.isGiven()) {
      inducing = (int) sparse.whole(FEWEST_INDUCING, MAX_INDUCING);
      mostExact = inducing;
    }
    return new GpOptions(
        kernel.isGiven() ? KernelParser.parse(kernel, parameters) : usual.kernel(),
        emulator.get("mean").choice(usual.mean()),
        emulator.get("shared").flag(),
        inducing,
        mostExact);
  }
}
