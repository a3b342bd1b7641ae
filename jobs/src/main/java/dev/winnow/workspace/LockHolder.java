package dev.winnow.workspace;

import java.io.IOException;
import java.net.InetAddress;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.UUID;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.commons.codec.digest.DigestUtils;

/**
 * A process that claims a workspace. All of this is in the claim's name, so that a claim cannot be
 * half written and takes no space.
 *
 * @param machine a digest of the host, its boot and the container: where the pid has its meaning
 * @param started when the process started, which tells it from a later one with the same pid; 0 if
 *     that is not known
 * @param nonce tells apart the claims of one process
 */
record LockHolder(String user, String host, String machine, long pid, long started, String nonce) {
  private static final Pattern NAME =
      Pattern.compile("_lock,([^,]+),([^,]+),(\\w+),(\\d{1,18}),(\\d{1,18}),(\\w+)");
  private static final Path PROC = Path.of("/proc");
  private static final boolean HAS_PROC = Files.exists(PROC.resolve("self/stat"));
  private static final String USER = plain(System.getProperty("user.name", ""));
  private static final String HOST = plain(hostName());
  private static final String MACHINE = thisMachine();

  /** Returns this process, for a new claim. */
  static LockHolder self() {
    long pid = ProcessHandle.current().pid();
    return new LockHolder(USER, HOST, MACHINE, pid, startOf(pid).orElse(0L), random());
  }

  /** Reads a file's name, if it is a claim's. */
  static Optional<LockHolder> of(String fileName) {
    return Optional.of(NAME.matcher(fileName))
        .filter(Matcher::matches)
        .map(
            name ->
                new LockHolder(
                    name.group(1),
                    name.group(2),
                    name.group(3),
                    Long.parseLong(name.group(4)),
                    Long.parseLong(name.group(5)),
                    name.group(6)));
  }

  String fileName() {
    return String.join(",", "_lock", user, host, machine, pid + "," + started, nonce);
  }

  /** Returns whether the process has certainly ended, which only its own machine can tell. */
  boolean isGone() {
    // With hidepid, other users' processes cannot be seen, the first among them.
    boolean visible = user.equals(USER) || !HAS_PROC || Files.isReadable(PROC.resolve("1/stat"));
    return machine.equals(MACHINE)
        && visible
        && startOf(pid).map(now -> now != 0 && started != 0 && now != started).orElse(true);
  }

  /** Returns when a live process started. Java's own answer moves when Linux's clock is set. */
  private static Optional<Long> startOf(long pid) {
    if (!HAS_PROC) {
      return ProcessHandle.of(pid)
          .map(one -> one.info().startInstant().map(start -> start.toEpochMilli()).orElse(0L));
    }
    try {
      String stat = Files.readString(PROC.resolve(pid + "/stat"), StandardCharsets.ISO_8859_1);
      // After the command's name come the state, Z if it is dead, and as the twentieth the start.
      String[] fields = stat.substring(stat.lastIndexOf(')') + 2).split(" ", -1);
      return fields[0].equals("Z") ? Optional.empty() : Optional.of(Long.parseLong(fields[19]));
    } catch (IOException e) {
      return Files.exists(PROC.resolve(String.valueOf(pid))) ? Optional.of(0L) : Optional.empty();
    }
  }

  private static String hostName() {
    try {
      return HAS_PROC
          ? Files.readString(PROC.resolve("sys/kernel/hostname")).strip()
          : InetAddress.getLocalHost().getHostName();
    } catch (IOException e) {
      return "unknown-" + random();
    }
  }

  private static String thisMachine() {
    try {
      String boot =
          HAS_PROC
              ? Files.readString(PROC.resolve("sys/kernel/random/boot_id"))
                  + Files.readSymbolicLink(PROC.resolve("self/ns/pid"))
              : "";
      return DigestUtils.sha256Hex(HOST + boot).substring(0, 12);
    } catch (IOException e) {
      return random();
    }
  }

  private static String random() {
    return UUID.randomUUID().toString().substring(0, 8);
  }

  private static String plain(String name) {
    String plain = name.replaceAll("[^\\w.-]", "_");
    return plain.isEmpty() ? "_" : plain.substring(0, Math.min(64, plain.length()));
  }
}
