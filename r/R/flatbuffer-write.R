# Builds the FlatBuffers in which Arrow describes its data.
#
# An object is a list of its bytes, with those of its children after them, and of `entry`, the offset in them at which
# a reference to it points. References are relative and every object is padded to 8 bytes, so it can be put anywhere.

# Gives the little-endian two's complement of whole numbers. They are split into 16-bit parts, which R's integers hold.
integer_bytes <- function(x, size) {
  parts <- matrix(0L, size / 2L, length(x))
  for (i in seq_len(nrow(parts))) {
    above <- floor(x / 65536)
    parts[i, ] <- as.integer(x - above * 65536)
    x <- above
  }
  writeBin(as.vector(parts), raw(), size = 2L, endian = "little")
}

padded <- function(bytes) {
  c(bytes, raw(-length(bytes) %% 8L))
}

# Appends children to an object's own bytes, and writes the references to them at the offsets `slots`.
fb_object <- function(bytes, entry, slots = NULL, children = NULL) {
  bytes <- padded(bytes)
  bodies <- lapply(children, `[[`, "bytes")
  starts <- length(bytes) + cumsum(lengths(bodies)) - lengths(bodies)
  bytes[rep(slots, each = 4L) + 1:4] <- integer_bytes(starts + vapply(children, `[[`, 0, "entry") - slots, 4L)
  list(bytes = c(bytes, unlist(bodies, use.names = FALSE)), entry = entry)
}

# Takes the fields in the order of their ids: a whole number, an object, or NULL for the default.
# Each gets 8 bytes, of which a narrower type reads the first.
fb_table <- function(...) {
  fields <- list(...)
  offsets <- 8L * seq_along(fields)
  present <- !vapply(fields, is.null, TRUE)
  nested <- vapply(fields, is.list, TRUE)
  vtable <- padded(integer_bytes(c(4L + 2L * length(fields), 8L + 8L * length(fields), offsets * present), 2L))
  numbers <- unlist(replace(fields, nested | !present, list(0)))
  bytes <- c(vtable, integer_bytes(c(length(vtable), numbers), 8L))
  fb_object(bytes, length(vtable), length(vtable) + offsets[nested], fields[nested])
}

fb_tables <- function(tables) {
  count <- length(tables)
  fb_object(c(integer_bytes(count, 4L), raw(4L * count)), 0, 4L * seq_len(count), tables)
}

# A vector of structs of two 64-bit integers. Its length stands just before a multiple of 8, so that they are aligned.
fb_pairs <- function(first, second) {
  fb_object(c(integer_bytes(c(0L, length(first)), 4L), integer_bytes(rbind(first, second), 8L)), 4)
}

fb_string <- function(text) {
  bytes <- charToRaw(text)
  fb_object(c(integer_bytes(length(bytes), 4L), bytes, raw(1L)), 0)
}

fb_finish <- function(root) {
  fb_object(raw(4L), 0, 0L, list(root))$bytes
}
