package dev.winnow.cf.file;

import dev.winnow.base.Storage;
import dev.winnow.study.TableFormat;
import java.io.IOException;

/**
 * A format of model output or observations. To add one, implement {@link DataFile} and this in one
 * file, and add a line to {@code ArrayFormats.ALL}. All else about a file comes from the CF
 * attributes of its variables.
 */
public interface FileFormat {
  /** Returns whether a file starts as one of this format does. */
  boolean recognises(FileBytes bytes) throws IOException;

  /**
   * Returns whether a file's name claims this format, so that it is damaged if it has no known one.
   */
  boolean claims(String fileName);

  /**
   * Opens a file that it recognises, which then owns the bytes and closes them.
   *
   * @param tables how the study says that its text tables are written
   */
  DataFile open(FileBytes bytes, Storage storage, TableFormat tables) throws IOException;
}
