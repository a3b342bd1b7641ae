package dev.winnow.base;

import java.io.IOException;

/**
 * A remote file system failed while a file was read. That says nothing of the file, so the task
 * fails and is tried again, where a damaged file would cost its member's place in the ensemble.
 */
public final class StorageOutage extends RuntimeException {
  private static final long serialVersionUID = 1L;

  private StorageOutage(StoredFile file, IOException cause) {
    super("cannot read " + file, cause);
  }

  /** Throws an outage, or for a local file returns the failure as it is. */
  public static IOException unlessLocal(StoredFile file, IOException failure) {
    if (Storage.isLocal(file.location())) {
      return failure;
    }
    throw new StorageOutage(file, failure);
  }
}
