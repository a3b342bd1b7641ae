package dev.winnow.observation;

import java.util.List;

/** The observing networks whose downloads are read as they come. */
final class Networks {
  /** In the order in which they are tried. */
  static final List<NetworkDetector> ALL = List.of(new Aeronet.Detector(), new Fluxnet.Detector());

  private Networks() {}
}
