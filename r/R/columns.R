# Chooses the Arrow type in which each column is sent. Every column is, since the binary decides which ones it reads.

arrow_column <- function(type, values, missing = is.na(values), zone = NULL) {
  list(type = type, values = values, missing = missing, zone = zone)
}

as_arrow <- function(x, height = length(x)) {
  if (!has_cells(x)) {
    # Were it left out, a parameter in it would take its default. This way the binary refuses to read it.
    return(arrow_column("utf8", rep(if (is.array(x)) "<matrix>" else "<list>", height)))
  }
  if (inherits(x, c("POSIXt", "Date", "difftime", "ITime"))) {
    time_column(x)
  } else if (is_plain_number(x)) {
    arrow_column(if (is.integer(x)) "int32" else "float64", bare(x))
  } else if (inherits(x, "integer64") && !isS4(x)) {
    # Each double holds the bits of an integer. Those of NA are the bits of -0.
    bits <- bare(x)
    arrow_column("int64", bits, bits %in% 0 & 1 / bits < 0)
  } else {
    arrow_column("utf8", cell_text(x))
  }
}

# Tells whether a column has one simple value to a row, as a matrix of one column does too.
has_cells <- function(x) {
  inherits(x, "POSIXlt") || (is.atomic(x) && length(x) == NROW(x))
}

# Other classes may give their numbers a meaning, such as a unit, that the bare numbers lack.
is_plain_number <- function(x) {
  harmless <- c("AsIs", "ts", "table", "labelled", "haven_labelled", "vctrs_vctr", "numeric", "double", "integer")
  typeof(x) %in% c("double", "integer") && all(oldClass(x) %in% harmless)
}

bare <- function(x) {
  attributes(x) <- NULL
  x
}

time_column <- function(x) {
  if (inherits(x, "POSIXt")) {
    x <- as.POSIXct(x)
    microseconds <- round(bare(x) * 1e6)
    zone <- attr(x, "tzone")[1L] # it affects only how a message shows the instant
    if (!isTRUE(nzchar(zone, keepNA = TRUE))) {
      zone <- "UTC"
    }
    return(arrow_column("timestamp", microseconds, is.na(microseconds) | abs(microseconds) >= 2^63, zone))
  }
  values <- as.double(bare(x))
  if (inherits(x, "Date")) {
    values[which(abs(values) > .Machine$integer.max)] <- NA
    return(arrow_column("date32", as.integer(floor(values))))
  }
  # These two classes hold times of day as often as lengths.
  if (inherits(x, c("hms", "ITime")) && all(values >= 0 & values < 86400 & values == floor(values), na.rm = TRUE)) {
    return(arrow_column("utf8", clock_text(values)))
  }
  arrow_column("utf8", duration_text(if (inherits(x, "difftime")) x else .difftime(values, "secs")))
}

cell_text <- function(x) {
  if (is.factor(x)) {
    return(as_utf8(levels(x))[bare(x)])
  }
  values <- bare(x)
  if (is.character(values)) {
    return(as_utf8(values))
  }
  if (is.logical(values)) {
    return(as.character(values))
  }
  # Such text can tell keys apart, but is never taken for a number.
  text <- if (is.double(values)) sprintf("%.17g", values) else as.character(values)
  replace(sprintf("<%s> %s", class(x)[1L], text), is.na(values), NA_character_)
}
