package dev.winnow.observation;

import dev.winnow.study.TableFormat;
import dev.winnow.table.Table;
import java.util.List;
import java.util.Optional;

/**
 * Recognises an observing network's downloads. To add a network, implement {@link ObservingNetwork}
 * and this in one file, and add a line to {@code Networks.ALL}.
 */
interface NetworkDetector {

  /**
   * Returns how to parse a file, if its first lines show it to be this network's. Its tables may
   * then also have been saved as web pages, whose markup is removed.
   */
  default Optional<TableFormat> format(List<String> firstLines, TableFormat stated) {
    return Optional.empty();
  }

  /**
   * Returns the conventions of a table, if it is this network's.
   *
   * @param announced whether {@link #format} recognised its first lines
   */
  Optional<ObservingNetwork> detect(Table table, boolean announced);
}
