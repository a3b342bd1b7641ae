package dev.winnow.workspace;

import dev.winnow.base.InputException;
import dev.winnow.base.Location;
import dev.winnow.base.Storage;
import dev.winnow.base.Text;
import dev.winnow.base.Warnings;

/** Writes a workspace's report and proposed designs, and never over a file of the user's. */
public final class DerivedFiles {
  private static final String DESIGNS = "designs";

  private final Workspace workspace;
  private final Storage storage;
  private final Location root;

  DerivedFiles(Workspace workspace, Storage storage) {
    this.workspace = workspace;
    this.storage = storage;
    root = workspace.root();
  }

  /** Refuses to go on if the report would take the place of a file that Winnow did not write. */
  public void checkReport() {
    if (OwnFiles.isForeignReport(storage, root.child(Workspace.REPORT))) {
      throw new InputException(
          root.child(Workspace.REPORT).toString(),
          "Winnow did not write this, and its report would replace it.",
          "Move it away, or choose another folder with --workspace.");
    }
  }

  /** Writes the report of the published result. */
  public void putReport(byte[] page) {
    checkReport();
    workspace.put(Workspace.REPORT, out -> out.write(page));
  }

  /**
   * Stores a proposed design under a name of its own, and as the next design. It replaces no file
   * that the user has written or edited.
   */
  public void putDesign(String stem, byte[] csv, Warnings warnings) {
    String name = DESIGNS + "/" + OwnFiles.designName(storage, root.child(DESIGNS), stem, csv);
    workspace.put(name, out -> out.write(csv));
    if (hasForeignDesign()) {
      warnings.warn(
          Text.format(
              "%s is not a design as Winnow wrote it, so it is left alone. The members proposed now"
                  + " are in %s.",
              root.child(Workspace.NEXT_DESIGN), root.child(name)));
    } else {
      workspace.put(Workspace.NEXT_DESIGN, out -> out.write(csv));
    }
  }

  boolean hasForeignDesign() {
    return OwnFiles.isForeignDesign(
        storage, root.child(Workspace.NEXT_DESIGN), root.child(DESIGNS));
  }
}
