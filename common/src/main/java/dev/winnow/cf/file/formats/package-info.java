/** The list of the formats that hold arrays. */
package dev.winnow.cf.file.formats;
