package dev.winnow.emulator;

import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/**
 * Groups the emulators that share a kernel or a network into batches, which do the shared work
 * once. A batch takes a block of points in turn, so that the work on that part is done once. Any
 * other emulator is a batch of one.
 */
@SuppressWarnings("IdentityHashMapUsage") // States hold arrays, and are shared as one object.
public final class SharedKernelBatches {
  private SharedKernelBatches() {}

  /**
   * Returns some places in the list, in batches. Each batch, and the batches of each {@link
   * EmulatorGroup} together, stand where their first place did.
   *
   * @param size gives a batch's greatest size, from how many places the list has before it
   */
  public static int[][] of(List<Emulator> emulators, IntStream places, IntUnaryOperator size) {
    List<List<List<Integer>>> groups = new ArrayList<>();
    Map<Object, List<List<Integer>>> byGroup = new IdentityHashMap<>();
    Map<Object, List<Integer>> filling = new IdentityHashMap<>();
    Map<Object, Integer> limits = new IdentityHashMap<>();
    int before = 0;
    for (int place : places.toArray()) {
      Emulator emulator = emulators.get(place);
      List<List<Integer>> kernelBatches = byGroup.get(emulator.group());
      if (kernelBatches == null) {
        kernelBatches = new ArrayList<>();
        groups.add(kernelBatches);
        byGroup.put(emulator.group(), kernelBatches);
      }
      Object shared = emulator.sharedPart();
      List<Integer> kernelBatch = shared == null ? null : filling.get(shared);
      if (kernelBatch == null || kernelBatch.size() >= limits.getOrDefault(shared, 0)) {
        kernelBatch = new ArrayList<>();
        kernelBatches.add(kernelBatch);
        filling.put(shared, kernelBatch);
        limits.put(shared, size.applyAsInt(before));
      }
      kernelBatch.add(place);
      before++;
    }
    return groups.stream()
        .flatMap(List::stream)
        .map(kernelBatch -> kernelBatch.stream().mapToInt(Integer::intValue).toArray())
        .toArray(int[][]::new);
  }
}
