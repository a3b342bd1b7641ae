/** The list of file formats, and the choice among them. */
package dev.winnow.cf.format;
