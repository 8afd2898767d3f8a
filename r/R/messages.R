# Rewords the binary's messages for a caller of score(): `--set t=inf` becomes `set = list(t = Inf)`.

quoted_text <- '"(?:[^"\\\\]|\\\\.)*"'

# What may follow each flag in a message, as its value. Any other word there belongs to the sentence.
flag_values <- c(
  "set" = "[^\\s=]+=[^\\s,;:)]+",
  "col" = "[^\\s=]+=(?:'(?:[^']|'\\\\'')*'|[^\\s,;:)]+)",
  "target" = paste0("'[^']*'|", quoted_text),
  "use" = "(?!is )\\w+(?:,\\w+)*",
  "unit" = "ms, s, min, h or d|(?:ms|s|min|h|d)\\b",
  "on-error" = "stop|keep|skip",
  "method" = "auto|gauss-legendre|trapezoid",
  "solve" = "(?:servers|capacity|mu|lambda)\\b",
  "clock" = "mm:ss|hh:mm",
  "date-order" = "dmy|mdy",
  "shift-end" = "requeue|finish",
  "start" = "COLUMN"
)
other_flags <- c("measures", "keep", "prefix", "nodes", "max-work", "schedule", "by", "threads", "quiet")

phrases <- c(
  "stdin: " = "",
  ", in quotes for the shell" = "",
  "needs a --target" = "needs `targets`",
  "the input's columns" = "the frame's columns",
  "the input has" = "the frame has",
  "'mm1filter measures'" = "the command `mm1filter measures`"
)

# `flags` are those that were sent. A message may repeat their values, spaces and all.
reword <- function(text, flags) {
  values <- flag_values
  sent <- flags[names(flags) %in% c("set", "col", "target", "solve")]
  for (i in order(nchar(sent))) {
    flag <- names(sent)[i]
    values[[flag]] <- paste0(literally(sent[[i]]), "(?![\\w.])|", values[[flag]])
  }
  pattern <- paste(collapse = "|", c(
    quoted_text, # the user's own text, which is matched so that nothing inside it is
    literally(names(phrases)),
    sprintf("--%s\\b(?: (?:%s))?", names(values), values),
    sprintf("--%s\\b", other_flags)
  ))
  # A column of reasons may have a million rows, so each wording is translated once.
  changing <- which(grepl(paste(c("--", literally(names(phrases))), collapse = "|"), text, perl = TRUE))
  distinct <- reworded <- unique(text[changing])
  matches <- gregexpr(pattern, distinct, perl = TRUE)
  regmatches(reworded, matches) <- lapply(regmatches(distinct, matches), vapply, reword_piece, "")
  replace(text, changing, reworded[match(text[changing], distinct)])
}

literally <- function(text) {
  gsub("([][\\\\^$.|?*+(){}])", "\\\\\\1", text, perl = TRUE)
}

reword_piece <- function(piece) {
  if (piece %in% names(phrases)) {
    return(phrases[[piece]])
  }
  if (!startsWith(piece, "--")) {
    return(piece)
  }
  flag <- sub("^--([a-z-]+).*", "\\1", piece)
  argument <- if (flag == "target") "targets" else chartr("-", "_", flag)
  value <- substring(piece, nchar(flag) + 4L)
  if (nzchar(value)) {
    paste(argument, "=", r_value(flag, value))
  } else if (flag == "schedule") {
    "schedule = TRUE"
  } else {
    paste0("`", argument, "`")
  }
}

r_value <- function(flag, value) {
  if (flag %in% c("set", "col")) {
    name <- sub("=.*", "", value)
    value <- sub("^[^=]*=", "", value)
    number <- flag == "set" && grepl("^-?([0-9.]+(e[-+]?[0-9]+)?|[iI]nf)$", value)
    sprintf("list(%s = %s)", name, if (number) sub("inf", "Inf", value, fixed = TRUE) else r_string(value))
  } else if (flag == "unit") {
    gsub("\\b(ms|s|min|h|d)\\b", '"\\1"', value, perl = TRUE)
  } else if (flag == "use" && grepl(",", value, fixed = TRUE)) {
    sprintf("c(%s)", toString(quoted(strsplit(value, ",", fixed = TRUE)[[1L]])))
  } else {
    r_string(value)
  }
}

# Turns a shell's word into R's string, unless it is one already or is a placeholder.
r_string <- function(word) {
  if (word %in% c("COLUMN", "VALUE") || grepl('^".*"$', word)) {
    return(word)
  }
  quoted(gsub("'\\''", "'", sub("^'(.*)'$", "\\1", word), fixed = TRUE))
}

# Takes the column of row numbers out of a list of the frame's columns, which it ends by name or as one of "3 more".
without_counter <- function(text, counter) {
  text <- sub(paste0("columns are ", counter, "($|;)"), "columns are none\\1", text)
  text <- sub(paste0("(columns are .*)(, ", counter, "| and 1 more)($|;)"), "\\1\\3", text)
  counts <- regexpr("columns are .* and \\K[0-9]+(?= more($|;))", text, perl = TRUE)
  regmatches(text, counts) <- sprintf("%d", as.integer(regmatches(text, counts)) - 1L)
  text
}
