# Turns strings and numbers into the text that the binary reads.

# Bytes that are no characters are spelled out, as in <e9>, so strings that differ stay different.
as_utf8 <- function(x) {
  x <- as.vector(x)
  latin1 <- Encoding(x) == "latin1"
  x[latin1] <- enc2utf8(x[latin1])
  if (!l10n_info()[["UTF-8"]]) {
    # In the C locale nothing beyond ASCII converts, and such text is most often UTF-8 already.
    native <- which(Encoding(x) == "unknown")
    converted <- iconv(x[native], "", "UTF-8")
    x[native[!is.na(converted)]] <- converted[!is.na(converted)]
  }
  invalid <- !validUTF8(x)
  x[invalid] <- iconv(x[invalid], "UTF-8", "UTF-8", sub = "byte")
  Encoding(x) <- "UTF-8"
  x
}

quoted <- function(x) {
  paste0('"', gsub('(["\\\\])', "\\\\\\1", x), '"')
}

# Gives decimal text from which a correctly rounding reader gets the same double. It has no exponent, which a length
# of time may not have. Unlike format() and paste(), sprintf() ignores options(OutDec).
number_text <- function(x, suffix = "") {
  x <- as.double(x)
  decimals <- pmax(0, 17 - floor(log10(abs(x)))) # 17 significant digits are always enough
  # Division rounds as that reader does, so it tells whether a few decimals will do.
  for (few in 6:0) {
    decimals[which(abs(x) < 1e9 & round(x * 10^few) / 10^few == x)] <- few
  }
  decimals[which(decimals == 3)] <- 4 # the binary refuses 1.125s, whose point could separate thousands
  text <- ifelse(x > 0, "Inf", "-Inf")
  for (count in unique(decimals[is.finite(x)])) {
    rows <- which(is.finite(x) & decimals == count)
    text[rows] <- sprintf(sprintf("%%.%.0ff%s", count, suffix), x[rows])
  }
  as.character(text)
}

# Gives a difftime's values with their unit, as in 1.5h, so that the binary alone converts them.
duration_text <- function(x) {
  unit <- c(secs = "s", mins = "min", hours = "h", days = "d", weeks = "d")[[units(x)]]
  values <- as.double(unclass(x)) * if (units(x) == "weeks") 7 else 1
  distinct <- unique(values)
  number_text(distinct, unit)[match(values, distinct)]
}

# Gives whole seconds as in 09:30:00, which the binary reads both as a time of day and as a length.
clock_text <- function(seconds) {
  text <- sprintf("%02.0f:%02.0f:%02.0f", seconds %/% 3600, seconds %/% 60 %% 60, seconds %% 60)
  replace(text, is.na(seconds), NA_character_)
}
