package dev.winnow.base;

import java.io.Serializable;
import java.util.regex.Pattern;

/**
 * A file, a folder or a pattern of files.
 *
 * @param folder the absolute folder, or Hadoop URI, that a relative name starts from; never a
 *     pattern, whatever characters it holds
 * @param name the path as the user wrote it, which is what messages show
 */
public record Location(String folder, String name) implements Serializable, Keyed {
  private static final Pattern ABSOLUTE = Pattern.compile("/|[A-Za-z][A-Za-z0-9+.-]*:[/\\\\]");

  /** Returns a path on the command line: relative to the current folder, or absolute. */
  public static Location of(String name) {
    return new Location(System.getProperty("user.dir"), name);
  }

  /** Returns the absolute path or URI. */
  public String path() {
    return isAbsolute() ? name : join(folder, name);
  }

  /** Returns whether the name stands without the folder. */
  public boolean isAbsolute() {
    return ABSOLUTE.matcher(name).lookingAt();
  }

  /** Returns another name that starts from the same folder. */
  public Location withName(String other) {
    return new Location(folder, other);
  }

  /** Returns something inside this folder. */
  public Location child(String child) {
    return withName(join(name, child));
  }

  /** Returns a path that this file mentions, which is relative to the folder that holds it. */
  public Location mentioned(String other) {
    String path = path();
    return new Location(path.substring(0, path.lastIndexOf('/') + 1), other);
  }

  /** Returns the last part of the name. */
  public String fileName() {
    return name.substring(name.lastIndexOf('/') + 1);
  }

  private static String join(String parent, String child) {
    return parent.isEmpty() || parent.endsWith("/") ? parent + child : parent + "/" + child;
  }

  @Override
  public String toString() {
    return name;
  }

  @Override
  public String fingerprintKey() {
    return name;
  }
}
