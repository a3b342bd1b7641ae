package dev.winnow.base;

import java.io.Serializable;

/**
 * A file or folder that exists, with its size and time of change.
 *
 * @param location where it is
 * @param size its length in bytes
 * @param modified when it last changed, in milliseconds since 1970
 * @param isFolder whether it is a folder
 */
public record StoredFile(Location location, long size, long modified, boolean isFolder)
    implements Serializable, Keyed {
  @Override
  public String toString() {
    return location.toString();
  }

  @Override
  public String fingerprintKey() {
    return location.fingerprintKey();
  }
}
