# The package's errors and warnings. They carry no call, since that of an inner function would tell a user nothing.

new_condition <- function(text, classes) {
  structure(list(message = text, call = NULL), class = c(classes, "condition"))
}

stop_with <- function(text, kind = NULL) {
  stop(new_condition(text, c(kind, "mm1filter_error", "error")))
}

stop_usage <- function(template, ...) {
  stop_with(sprintf(template, ...), "mm1filter_usage_error")
}

stop_data <- function(template, ...) {
  stop_with(sprintf(template, ...), "mm1filter_data_error")
}

stop_damaged <- function() {
  stop_with("cannot read the output of mm1filter: it is cut short, damaged or not an Arrow stream of measures")
}

# Does what R does on Ctrl-C. An error would be caught by try(), and the loop around it would go on.
stop_interrupted <- function() {
  signalCondition(new_condition("mm1filter was interrupted", "interrupt"))
  invokeRestart("abort")
}
