package dev.winnow.base;

/** A setting or an input on which stored results depend, and by which they are found again. */
public interface Keyed {
  /**
   * Returns the text that stands for it in fingerprints, as {@link FingerprintKey} writes it.
   * Workspaces hold digests of this text, so any change to it redoes users' stages or reruns their
   * models.
   */
  String fingerprintKey();
}
