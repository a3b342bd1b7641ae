/** Reads Zarr stores of versions 2 and 3. */
package dev.winnow.cf.file.zarr;
