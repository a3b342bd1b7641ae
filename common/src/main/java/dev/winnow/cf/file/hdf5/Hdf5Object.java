package dev.winnow.cf.file.hdf5;

import static io.jhdf.Constants.UNDEFINED_ADDRESS;

import dev.winnow.cf.file.Limits;
import io.jhdf.GroupSymbolTableNode;
import io.jhdf.LocalHeap;
import io.jhdf.ObjectHeader;
import io.jhdf.SymbolTableEntry;
import io.jhdf.Utils;
import io.jhdf.btree.BTreeV1;
import io.jhdf.btree.BTreeV2;
import io.jhdf.btree.record.AttributeNameForIndexedAttributesRecord;
import io.jhdf.btree.record.LinkNameForIndexedGroupRecord;
import io.jhdf.object.datatype.DataType;
import io.jhdf.object.message.AttributeInfoMessage;
import io.jhdf.object.message.AttributeMessage;
import io.jhdf.object.message.DataLayoutMessage;
import io.jhdf.object.message.DataSpace;
import io.jhdf.object.message.DataSpaceMessage;
import io.jhdf.object.message.DataTypeMessage;
import io.jhdf.object.message.LinkInfoMessage;
import io.jhdf.object.message.LinkMessage;
import io.jhdf.object.message.SymbolTableMessage;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** A group, a dataset or a named type in an HDF5 file. */
record Hdf5Object(Hdf5Bytes bytes, ObjectHeader header) {
  private static final int SOFT_LINK = 2;

  static Hdf5Object at(Hdf5Bytes bytes, long address) {
    return new Hdf5Object(bytes, ObjectHeader.readObjectHeader(bytes, address));
  }

  boolean isDataset() {
    return header.hasMessageOfType(DataLayoutMessage.class);
  }

  DataType type() {
    return header.getMessageOfType(DataTypeMessage.class).getDataType();
  }

  DataSpace space() {
    return header.getMessageOfType(DataSpaceMessage.class).getDataSpace();
  }

  /** Returns the address of each object in a group. Links to other places are not followed. */
  Map<String, Long> children() throws IOException {
    Map<String, Long> children = new LinkedHashMap<>();
    for (SymbolTableMessage table : header.getMessagesOfType(SymbolTableMessage.class)) {
      ByteBuffer names = new LocalHeap(bytes, table.getLocalHeapAddress()).getDataBuffer();
      for (long node :
          BTreeV1.createGroupBTree(bytes, table.getBTreeAddress()).getChildAddresses()) {
        for (SymbolTableEntry entry :
            new GroupSymbolTableNode(bytes, node).getSymbolTableEntries()) {
          if (entry.getCacheType() != SOFT_LINK) {
            String name = Utils.readUntilNull(names.position(entry.getLinkNameOffset()));
            children.put(name, entry.getObjectHeaderAddress());
          }
        }
      }
    }
    links().stream()
        .filter(link -> link.getLinkType() == LinkMessage.LinkType.HARD)
        .sorted(Comparator.comparingLong(LinkMessage::getHardLinkAddress))
        .forEach(link -> children.put(link.getLinkName(), link.getHardLinkAddress()));
    return children;
  }

  private List<LinkMessage> links() throws IOException {
    List<LinkMessage> links = new ArrayList<>(header.getMessagesOfType(LinkMessage.class));
    for (LinkInfoMessage dense : header.getMessagesOfType(LinkInfoMessage.class)) {
      if (dense.getBTreeNameIndexAddress() != UNDEFINED_ADDRESS) {
        FractalHeap heap = new FractalHeap(bytes, dense.getFractalHeapAddress());
        BTreeV2<LinkNameForIndexedGroupRecord> index =
            new BTreeV2<>(bytes, dense.getBTreeNameIndexAddress());
        for (LinkNameForIndexedGroupRecord entry : index.getRecords()) {
          links.add(LinkMessage.fromBuffer(heap.object(entry.getId()), bytes.getSuperblock()));
        }
      }
    }
    return links;
  }

  List<AttributeMessage> attributes() throws IOException {
    List<AttributeMessage> all = new ArrayList<>(header.getMessagesOfType(AttributeMessage.class));
    for (AttributeInfoMessage dense : header.getMessagesOfType(AttributeInfoMessage.class)) {
      if (dense.getFractalHeapAddress() != UNDEFINED_ADDRESS) {
        FractalHeap heap = new FractalHeap(bytes, dense.getFractalHeapAddress());
        BTreeV2<AttributeNameForIndexedAttributesRecord> index =
            new BTreeV2<>(bytes, dense.getAttributeNameBTreeAddress());
        Limits.check(index.getRecords().size(), Limits.ATTRIBUTES, "attributes");
        for (AttributeNameForIndexedAttributesRecord entry : index.getRecords()) {
          all.add(new AttributeMessage(heap.object(entry.getHeapId()), bytes, entry.getFlags()));
        }
      }
    }
    return all;
  }
}
