package dev.winnow.emulator;

import dev.winnow.study.Interval;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Some stored emulators that are restored together when one is needed. A thread holds only the
 * group that it last used, so any number of groups can be gone through in bounded memory.
 */
public final class EmulatorGroup {
  private static final ThreadLocal<Loaded> LAST = new ThreadLocal<>();

  private final Supplier<List<Emulator>> store;
  private final boolean stays;
  private final Map<String, Object> sharedParts = new HashMap<>();
  private volatile @Nullable List<Emulator> resident;

  private record Loaded(EmulatorGroup group, List<Emulator> emulators) {}

  /**
   * Will read its emulators from the store.
   *
   * @param stays whether there is room to keep them for good, and for all threads
   */
  public EmulatorGroup(Supplier<List<Emulator>> store, boolean stays) {
    this.store = store;
    this.stays = stays;
  }

  /** Returns the emulator at a place in the store, given the name of its shared part, or none. */
  public Emulator emulator(int place, String shared) {
    return new Member(
        place,
        shared.isEmpty() ? null : sharedParts.computeIfAbsent(shared, name -> new Object()),
        UnaryOperator.identity());
  }

  private List<Emulator> emulators() {
    if (stays) {
      List<Emulator> kept = resident;
      return kept != null ? kept : settle();
    }
    if (LAST.get() == null || LAST.get().group() != this) {
      LAST.remove(); // The last group goes before the next comes.
      LAST.set(new Loaded(this, store.get()));
    }
    return LAST.get().emulators();
  }

  private synchronized List<Emulator> settle() {
    List<Emulator> kept = resident;
    if (kept == null) {
      kept = store.get();
      resident = kept;
    }
    return kept;
  }

  private final class Member implements Emulator {
    private final int place;
    private final @Nullable Object sharedPart;

    private final UnaryOperator<Emulator> view;

    Member(int place, @Nullable Object sharedPart, UnaryOperator<Emulator> view) {
      this.view = view;
      this.place = place;
      this.sharedPart = sharedPart;
    }

    @Override
    public void estimate(double[] points, Estimate estimate) {
      view.apply(emulators().get(place)).estimate(points, estimate);
    }

    @Override
    public Emulator facing(Interval target, double error) {
      return new Member(place, sharedPart, loaded -> loaded.facing(target, error));
    }

    @Override
    public boolean tighten(Estimate estimate) {
      return emulators().get(place).tighten(estimate);
    }

    @Override
    public EmulatorState state() {
      return emulators().get(place).state();
    }

    @Override
    public @Nullable Object sharedPart() {
      return sharedPart;
    }

    @Override
    public Object group() {
      return EmulatorGroup.this;
    }
  }
}
