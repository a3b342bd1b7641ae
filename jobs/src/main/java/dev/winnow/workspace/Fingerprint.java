package dev.winnow.workspace;

import dev.winnow.base.FingerprintKey;
import dev.winnow.base.Keyed;
import dev.winnow.base.Storage;
import dev.winnow.base.StoredFile;
import dev.winnow.base.ZarrFolder;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.commons.codec.digest.DigestUtils;
import org.jspecify.annotations.Nullable;

/** A digest of everything that a stage's result depends on. */
public final class Fingerprint {
  private static final long MAX_BYTES_READ = 64 << 20;
  private static final int BYTES = 12;

  private final MessageDigest digest = DigestUtils.getSha256Digest();
  private final Map<String, MessageDigest> topics = new LinkedHashMap<>();
  private @Nullable MessageDigest topic;

  /** Starts with the format version. */
  public Fingerprint() {
    add(Workspace.FORMAT);
  }

  /** Says, in words for the user, what the values that follow describe. */
  public Fingerprint about(String name) {
    topic = topics.computeIfAbsent(name, key -> DigestUtils.getSha256Digest());
    return this;
  }

  /** Adds plain values, {@link Keyed} ones, or collections of those. */
  public Fingerprint add(@Nullable Object... values) {
    for (Object value : values) {
      addBytes(FingerprintKey.of(value).getBytes(StandardCharsets.UTF_8));
    }
    return this;
  }

  /** Adds numbers, bit for bit. */
  public Fingerprint addNumbers(double[] numbers) {
    ByteBuffer bytes = ByteBuffer.allocate(Double.BYTES * numbers.length);
    bytes.asDoubleBuffer().put(numbers);
    return addBytes(bytes.array());
  }

  /** Adds a file without reading it: by its path, its size and the time it last changed. */
  public Fingerprint addListing(StoredFile file) {
    return add(file.location().path(), file.size(), file.modified());
  }

  /** Adds a file by its content, so that a fresh copy changes nothing; a large one, as listed. */
  public Fingerprint addContent(Storage storage, StoredFile file) {
    if (ZarrFolder.isStore(storage, file)) {
      return addStore(storage, file);
    }
    if (file.size() > MAX_BYTES_READ) {
      return addListing(file);
    }
    try (InputStream in = storage.open(file.location())) {
      return addBytes(DigestUtils.sha256(in));
    } catch (IOException e) {
      throw storage.cannotOpen(file.location());
    }
  }

  private Fingerprint addStore(Storage storage, StoredFile store) {
    List<StoredFile> files = ZarrFolder.files(storage, store);
    StoredFile whole = ZarrFolder.summed(store, files);
    if (whole.size() > MAX_BYTES_READ) {
      return addListing(whole);
    }
    for (StoredFile file : files) {
      add(file.location().path().substring(store.location().path().length()).replaceFirst("^/", ""))
          .addContent(storage, file);
    }
    return this;
  }

  /** The length goes first, so that "ab", "c" differs from "a", "bc". */
  private Fingerprint addBytes(byte[] bytes) {
    byte[] length = ByteBuffer.allocate(Integer.BYTES).putInt(bytes.length).array();
    digest.update(length);
    digest.update(bytes);
    if (topic != null) {
      topic.update(length);
      topic.update(bytes);
    }
    return this;
  }

  /** Ends the digest of each topic, and returns them. They tell why two fingerprints differ. */
  public Map<String, String> finishTopics() {
    Map<String, String> digests = new LinkedHashMap<>();
    topics.forEach(
        (name, own) -> digests.put(name, HexFormat.of().formatHex(own.digest(), 0, BYTES)));
    return digests;
  }

  /** Ends the digest and returns it in hexadecimal. */
  public String finish() {
    return HexFormat.of().formatHex(digest.digest(), 0, BYTES);
  }
}
