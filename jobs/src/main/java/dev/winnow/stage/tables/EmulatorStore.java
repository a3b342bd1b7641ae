package dev.winnow.stage.tables;

import dev.winnow.emulator.Emulator;
import dev.winnow.emulator.EmulatorGroup;
import dev.winnow.emulator.EmulatorState;
import dev.winnow.emulator.SharedParts;
import dev.winnow.emulator.stored.Emulators;
import dev.winnow.metric.OutputId;
import dev.winnow.stage.core.Session;
import dev.winnow.workspace.Folder;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;

/**
 * Reads a wave's stored emulators, in groups that fit in memory. If they fit the memory that they
 * are allowed, this carries them wherever it is sent. Otherwise it carries only where each lies,
 * and they are read in {@linkplain EmulatorGroup groups}.
 */
public final class EmulatorStore implements Serializable {
  private static final long serialVersionUID = 1L;

  /** Each core holds one group beyond the allowance, so a group is only this part of it. */
  private static final int GROUPS = 16;

  private final Folder folder;
  private final long room;
  private final long groupBytes;
  private final Map<OutputId, Entry> entries = new TreeMap<>();
  private final Map<OutputId, EmulatorState> held = new HashMap<>();
  private long bytes;

  /** Where an emulator lies, the name of what it shares, if anything, and its footprint. */
  private record Entry(int part, String shared, long bytes) implements Serializable {}

  /**
   * Looks through a training stage's folder.
   *
   * @param allowance the bytes that all waves' emulators may keep
   * @param taken how many of those other waves keep
   */
  public static EmulatorStore read(Folder folder, int members, long allowance, long taken) {
    EmulatorStore store = new EmulatorStore(folder, allowance - taken, allowance / GROUPS);
    store.readParts(members);
    return store;
  }

  private EmulatorStore(Folder folder, long room, long groupBytes) {
    this.folder = folder;
    this.room = room;
    this.groupBytes = groupBytes;
  }

  @SuppressWarnings("IdentityHashMapUsage") // States hold arrays, and are shared as one object.
  private void readParts(int members) {
    int parts = folder.count(EmulatorTable.NAME);
    for (int part = 0; part < parts; part++) {
      Map<EmulatorState, String> names = new IdentityHashMap<>();
      Map<OutputId, EmulatorState> states = EmulatorTable.read(folder, part, id -> true);
      for (Map.Entry<OutputId, EmulatorState> one : states.entrySet()) {
        EmulatorState shared = one.getValue().shared();
        if (shared != null && names.putIfAbsent(shared, "shared " + names.size()) == null) {
          bytes += shared.footprint(members);
        }
        long own = one.getValue().footprint(members);
        entries.put(one.getKey(), new Entry(part, names.getOrDefault(shared, ""), own));
        bytes += own;
      }
      held.putAll(states);
      if (!fits()) {
        held.clear();
      }
    }
  }

  /** Returns the bytes that emulators may keep on the driver and on each executor. */
  public static long allowance(Session session) {
    long stated = session.study().memory();
    return stated > 0 ? stated : session.engine().smallestHeap() / 3;
  }

  public boolean fits() {
    return bytes <= room;
  }

  /** Returns the bytes that all would take. */
  public long bytes() {
    return bytes;
  }

  /** Returns the outputs, in order. */
  public List<OutputId> ids() {
    return List.copyOf(entries.keySet());
  }

  /** Returns emulators for long use, of which as many as there is room for stay in memory. */
  public List<Emulator> keep(List<OutputId> ids) {
    return restore(ids, new SharedParts(), room);
  }

  /** Returns emulators to be gone through once or twice. */
  public List<Emulator> borrow(List<OutputId> ids, SharedParts parts) {
    return restore(ids, parts, 0);
  }

  private List<Emulator> restore(List<OutputId> ids, SharedParts parts, long resident) {
    if (fits()) {
      return ids.stream()
          .map(id -> Emulators.restore(Objects.requireNonNull(held.get(id)), parts))
          .toList();
    }
    List<Emulator> emulators = new ArrayList<>();
    long left = resident;
    while (emulators.size() < ids.size()) {
      List<OutputId> some = firstGroup(ids.subList(emulators.size(), ids.size()));
      left -= some.stream().mapToLong(id -> entry(id).bytes()).sum();
      EmulatorGroup group = new EmulatorGroup(() -> Emulators.restoreAll(read(some)), left >= 0);
      for (int place = 0; place < some.size(); place++) {
        emulators.add(group.emulator(place, entry(some.get(place)).shared()));
      }
    }
    return emulators;
  }

  private List<OutputId> firstGroup(List<OutputId> ids) {
    Entry first = entry(ids.get(0));
    int count = 1;
    for (long sum = first.bytes(); count < ids.size(); count++) {
      Entry next = entry(ids.get(count));
      sum += next.bytes();
      if (next.part() != first.part() || sum > groupBytes) {
        break;
      }
    }
    return List.copyOf(ids.subList(0, count));
  }

  private List<EmulatorState> read(List<OutputId> ids) {
    Map<OutputId, EmulatorState> states =
        EmulatorTable.read(folder, entry(ids.get(0)).part(), Set.copyOf(ids)::contains);
    return ids.stream().map(id -> Objects.requireNonNull(states.get(id))).toList();
  }

  private Entry entry(OutputId id) {
    return Objects.requireNonNull(entries.get(id));
  }
}
