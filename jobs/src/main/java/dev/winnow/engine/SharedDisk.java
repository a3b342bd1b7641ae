package dev.winnow.engine;

import dev.winnow.base.Location;
import dev.winnow.base.Storage;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * Checks in each task that a workspace with a plain path is on the same disk as the driver's. The
 * proof is an empty file with a new name, which no node's own folder at that path can hold.
 */
final class SharedDisk {
  private final Storage storage;
  private final Location workspace;
  private final File folder;
  private @Nullable File sign;

  /** Bad input takes a new workspace away again, so its sign lies in the nearest folder above. */
  SharedDisk(Storage storage, Location workspace) {
    this.storage = storage;
    this.workspace = workspace;
    File nearest = new File(Storage.path(workspace).toUri().getPath());
    while (!nearest.exists() && nearest.getParentFile() != null) {
      nearest = nearest.getParentFile();
    }
    folder = nearest;
  }

  synchronized void mark() {
    if (sign != null) {
      return;
    }
    try {
      sign = Files.createFile(new File(folder, "_" + UUID.randomUUID() + ".tmp").toPath()).toFile();
      sign.deleteOnExit();
    } catch (IOException e) {
      sign = folder; // Tasks can then only read, and what they read has names as new.
    }
    storage.requireShared(workspace, Location.of(sign.getPath()));
  }

  synchronized void unmark() {
    if (sign != null && !sign.equals(folder)) {
      sign.delete();
    }
    sign = null;
  }
}
