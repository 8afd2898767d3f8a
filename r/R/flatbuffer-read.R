# Reads FlatBuffers, checking every offset. A table is a list of the buffer's bytes and its own offset in them.

slice <- function(bytes, from, size) {
  if (from < 0 || size < 0 || from + size > length(bytes)) {
    stop_damaged()
  }
  if (size == 0) raw() else bytes[(from + 1):(from + size)]
}

# Reads unsigned little-endian integers, as doubles.
unsigned <- function(bytes, from, size, count = 1L) {
  digits <- matrix(as.integer(slice(bytes, from, size * count)), size)
  colSums(digits * 256^(seq_len(size) - 1L))
}

follow <- function(bytes, from) {
  list(bytes = bytes, at = from + unsigned(bytes, from, 4L))
}

# Gives the offset of a field, or NULL if the table lacks it. Ids count from 0.
field_offset <- function(table, id) {
  back <- unsigned(table$bytes, table$at, 4L)
  vtable <- table$at - if (back < 2^31) back else back - 2^32
  if (4L + 2L * id >= unsigned(table$bytes, vtable, 2L)) {
    return(NULL)
  }
  offset <- unsigned(table$bytes, vtable + 4L + 2L * id, 2L)
  if (offset > 0) table$at + offset
}

field_number <- function(table, id, size) {
  at <- field_offset(table, id)
  if (is.null(at)) 0 else unsigned(table$bytes, at, size)
}

field_table <- function(table, id) {
  at <- field_offset(table, id)
  if (is.null(at)) {
    stop_damaged()
  }
  follow(table$bytes, at)
}

# Gives the bytes of a vector whose items have `size` bytes each. A string is such a vector.
field_bytes <- function(table, id, size = 1L) {
  at <- field_table(table, id)$at
  slice(table$bytes, at + 4L, size * unsigned(table$bytes, at, 4L))
}

field_tables <- function(table, id) {
  slots <- field_table(table, id)$at + 4L * seq_len(length(field_bytes(table, id, 4L)) / 4L)
  lapply(slots, follow, bytes = table$bytes)
}

# Gives a vector of structs of two 64-bit integers, as a matrix with a column for each.
field_pairs <- function(table, id) {
  bytes <- field_bytes(table, id, 16L)
  matrix(unsigned(bytes, 0L, 8L, length(bytes) / 8L), 2L)
}
