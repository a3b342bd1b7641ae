package dev.winnow.parquet;

import java.util.Set;
import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.column.Encoding;
import org.apache.parquet.column.page.DataPage;
import org.apache.parquet.column.page.DataPageV1;
import org.apache.parquet.column.page.DictionaryPage;
import org.apache.parquet.column.page.PageReadStore;
import org.apache.parquet.column.page.PageReader;
import org.apache.parquet.hadoop.metadata.BlockMetaData;
import org.apache.parquet.hadoop.metadata.ColumnChunkMetaData;
import org.apache.parquet.hadoop.metadata.ColumnPath;
import org.apache.parquet.io.ParquetDecodingException;

/**
 * A row group's pages, refusing any whose encodings are not those that the footer lists. A page's
 * checksum does not cover its header, and under a wrong encoding it may decode to other values.
 */
record CheckedPages(PageReadStore pages, BlockMetaData group) implements PageReadStore {
  @Override
  public long getRowCount() {
    return pages.getRowCount();
  }

  @Override
  public PageReader getPageReader(ColumnDescriptor column) {
    ColumnChunkMetaData chunk =
        group.getColumns().stream()
            .filter(one -> one.getPath().equals(ColumnPath.get(column.getPath())))
            .findFirst()
            .orElseThrow();
    return new Reader(pages.getPageReader(column), chunk);
  }

  private record Reader(PageReader pages, ColumnChunkMetaData chunk) implements PageReader {
    @Override
    public DictionaryPage readDictionaryPage() {
      return pages.readDictionaryPage();
    }

    @Override
    public long getTotalValueCount() {
      return pages.getTotalValueCount();
    }

    @Override
    public DataPage readPage() {
      DataPage page = pages.readPage();
      Set<Encoding> listed = chunk.getEncodings();
      if (page instanceof DataPageV1 own
          && !(chunk.getEncodingStats().getDataEncodings().contains(own.getValueEncoding())
              && listed.contains(own.getRlEncoding())
              && listed.contains(own.getDlEncoding()))) {
        throw new ParquetDecodingException(
            "a page of " + chunk.getPath() + " contradicts the footer");
      }
      return page;
    }
  }
}
