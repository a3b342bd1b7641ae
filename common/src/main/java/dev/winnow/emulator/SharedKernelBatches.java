package dev.winnow.emulator;

import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/**
 * Puts emulators that have a shared part into teams. A team takes a block of points in turn, so
 * that the work on that part is done once. Any other emulator is a team of one.
 */
@SuppressWarnings("IdentityHashMapUsage") // States hold arrays, and are shared as one object.
public final class SharedKernelBatches {
  private SharedKernelBatches() {}

  /**
   * Returns some places in the list, in teams. Each team, and the teams of each {@link
   * EmulatorGroup} together, stand where their first place did.
   *
   * @param size gives a team's greatest size, from how many places the list has before it
   */
  public static int[][] of(List<Emulator> emulators, IntStream places, IntUnaryOperator size) {
    List<List<List<Integer>>> groups = new ArrayList<>();
    Map<Object, List<List<Integer>>> byGroup = new IdentityHashMap<>();
    Map<Object, List<Integer>> filling = new IdentityHashMap<>();
    Map<Object, Integer> limits = new IdentityHashMap<>();
    int before = 0;
    for (int place : places.toArray()) {
      Emulator emulator = emulators.get(place);
      List<List<Integer>> teams = byGroup.get(emulator.group());
      if (teams == null) {
        teams = new ArrayList<>();
        groups.add(teams);
        byGroup.put(emulator.group(), teams);
      }
      Object shared = emulator.team();
      List<Integer> team = shared == null ? null : filling.get(shared);
      if (team == null || team.size() >= limits.getOrDefault(shared, 0)) {
        team = new ArrayList<>();
        teams.add(team);
        filling.put(shared, team);
        limits.put(shared, size.applyAsInt(before));
      }
      team.add(place);
      before++;
    }
    return groups.stream()
        .flatMap(List::stream)
        .map(team -> team.stream().mapToInt(Integer::intValue).toArray())
        .toArray(int[][]::new);
  }
}
