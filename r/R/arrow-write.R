# Writes a named list of arrow_column()s as an Arrow IPC stream.

# The binary holds each batch whole, so these bound its memory. The second also keeps text within 32-bit offsets.
batch_rows <- 65536
batch_text_bytes <- 16 * 2^20

write_stream <- function(columns, path) {
  # R only warns of a full disk, and the binary could take the part that was written for the whole.
  failure <- NULL
  withCallingHandlers(write_messages(columns, path), warning = function(w) {
    failure <<- conditionMessage(w)
    invokeRestart("muffleWarning")
  })
  if (!is.null(failure)) {
    stop_with(paste("cannot write the frame to the temporary folder:", failure))
  }
}

write_messages <- function(columns, path) {
  out <- file(path, "wb", raw = TRUE)
  on.exit(close(out))
  write_message(out, "schema", fb_table(NULL, fb_tables(Map(schema_field, names(columns), columns))))
  ends <- batch_ends(columns)
  for (i in seq_along(ends)) {
    write_batch(out, columns, (c(0L, ends)[i] + 1L):ends[i])
  }
  writeBin(c(message_marker, raw(4L)), out)
}

write_message <- function(out, kind, header, body = list()) {
  metadata <- fb_finish(fb_table(metadata_v5, header_kinds[[kind]], header, sum(padded_sizes(body))))
  writeBin(c(message_marker, integer_bytes(length(metadata), 4L), metadata), out)
  for (buffer in body) {
    writeBin(buffer, out)
    writeBin(raw(-length(buffer) %% 8L), out)
  }
}

padded_sizes <- function(buffers) {
  8 * ceiling(lengths(buffers) / 8)
}

schema_field <- function(name, column) {
  type <- switch(column$type,
    int32 = fb_table(32L, TRUE),
    int64 = fb_table(64L, TRUE),
    float64 = fb_table(precision_double),
    utf8 = fb_table(),
    date32 = fb_table(unit_day),
    timestamp = fb_table(unit_microsecond, fb_string(column$zone))
  )
  fb_table(fb_string(name), TRUE, type_kinds[[column$type]], type, NULL, fb_tables(list()))
}

# Gives the last row of each batch.
batch_ends <- function(columns) {
  height <- length(columns[[1L]]$values)
  if (height == 0L) {
    return(integer())
  }
  text <- numeric(height)
  for (column in Filter(function(column) column$type == "utf8", columns)) {
    text <- text + nchar(column$values, "bytes", keepNA = FALSE)
  }
  batch <- (seq_len(height) - 1) %/% batch_rows + floor(cumsum(text) / batch_text_bytes)
  c(which(diff(batch) > 0), height)
}

write_batch <- function(out, columns, rows) {
  missing <- lapply(columns, function(column) column$missing[rows])
  buffers <- Map(function(column, absent) column_buffers(column$type, column$values[rows], absent), columns, missing)
  body <- unlist(buffers, recursive = FALSE, use.names = FALSE)
  sizes <- padded_sizes(body)
  nodes <- fb_pairs(rep(length(rows), length(columns)), vapply(missing, sum, 0))
  write_message(out, "batch", fb_table(length(rows), nodes, fb_pairs(cumsum(sizes) - sizes, lengths(body))), body)
}

column_buffers <- function(type, values, missing) {
  validity <- if (any(missing)) packBits(c(!missing, logical(-length(missing) %% 8L))) else raw()
  if (type == "utf8") {
    values[missing] <- ""
    offsets <- writeBin(c(0L, cumsum(nchar(values, "bytes"))), raw(), endian = "little")
    list(validity, offsets, charToRaw(paste(values, collapse = "")))
  } else if (type == "timestamp") {
    list(validity, integer_bytes(replace(values, missing, 0), 8L))
  } else {
    list(validity, writeBin(values, raw(), endian = "little"))
  }
}
